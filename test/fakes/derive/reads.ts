import { getAddress } from 'viem';
import { equity, freeMargin, isLive, unrealizedPnl } from '../exchange/index.ts';
import { type Caller, checksummed } from './signature.ts';
import { invalid, paged, refuse, type State, type Subaccount } from './state.ts';

const STATUS = { open: 'open', untriggered: 'untriggered', filled: 'filled' };

export const orderRow = ({ id }: Subaccount, order) => ({
  subaccount_id: id,
  order_id: String(order.id),
  instrument_name: order.listing.name,
  direction: order.side,
  label: order.clientId ?? '',
  nonce: order.extra.nonce,
  amount: order.size.toFixed(),
  filled_amount: order.filled.toFixed(),
  limit_price: order.price.toFixed(),
  average_price: order.filled.gt(0) ? order.filledValue.div(order.filled).toFixed() : '0',
  order_fee: order.fee.toFixed(),
  order_status: order.extra.expired ? 'expired' : (STATUS[order.status] ?? 'cancelled'),
  cancel_reason: order.status === 'unmatched' ? 'ioc_or_market_partial_fill' : '',
  signature_expiry_sec: order.extra.expiry,
  trigger_type: order.trigger ? { tp: 'takeprofit', sl: 'stoploss' }[order.trigger.kind] : null,
  trigger_price: order.trigger?.price.toFixed() ?? null,
});

export function subaccountOf(state: State, { wallet }: Caller, id: unknown) {
  return state.subaccountsOf(wallet).find((each) => each.id === id) ?? refuse(14001, 'Subaccount not found');
}

/** A quote's legs are trades, not orders, and an order that was refused leaves no record. */
const ordersIn = (subaccount: Subaccount, wanted: (order) => boolean) =>
  subaccount.account.orders
    .filter((order) => !order.extra?.rfqId && !order.extra?.refused && wanted(order))
    .map((order) => orderRow(subaccount, order));

function portfolio(state: State, subaccount: Subaccount) {
  const { id, manager, account } = subaccount;
  return {
    subaccount_id: id,
    failed_to_fetch: false,
    manager_id: manager,
    subaccount_value: [...account.coins]
      .reduce((total, [base, amount]) => total.plus(amount.times(state.index(base))), equity(account))
      .toFixed(),
    initial_margin: freeMargin(account).toFixed(),
    open_orders_margin: '0',
    collaterals: [['USDC', account.cash], ...account.coins].map(([asset_name, amount]) => ({
      asset_name,
      amount: amount.toFixed(),
      mark_value: amount.times(asset_name === 'USDC' ? 1 : state.index(asset_name)).toFixed(),
    })),
    open_orders: ordersIn(subaccount, ({ status }) => status === 'open'),
    positions: [...account.positions].map(([listing, { size, entryPrice }]) => ({
      instrument_name: listing.name,
      amount: size.toFixed(),
      average_price_excl_fees: entryPrice.toFixed(),
      mark_price: listing.mark.toFixed(),
      index_price: state.index(listing.base).toFixed(),
      unrealized_pnl_excl_fees: unrealizedPnl(account, listing).toFixed(),
      liquidation_price: null,
    })),
  };
}

export function readMethods(state: State, caller: Caller) {
  const own = ({ subaccount_id }) => subaccountOf(state, caller, subaccount_id);
  function covered(params) {
    if ((params.wallet === undefined) === (params.subaccount_id === undefined)) invalid('give wallet or subaccount_id');
    if (params.wallet && checksummed(params.wallet) !== caller.wallet) refuse(14023, 'Not your wallet');
    return params.wallet ? state.subaccountsOf(caller.wallet) : [own(params)];
  }

  return {
    get_all_portfolios: ({ wallet }) => covered({ wallet }).map((subaccount) => portfolio(state, subaccount)),
    get_open_orders: (params) => ({ orders: ordersIn(own(params), ({ status }) => status === 'open') }),
    get_trigger_orders: (params) => ({ orders: ordersIn(own(params), ({ status }) => status === 'untriggered') }),
    get_order: (params) =>
      ordersIn(own(params), ({ id }) => String(id) === params.order_id)[0] ?? refuse(11006, 'Does not exist'),

    get_order_history(params) {
      const ended = (order) => !isLive(order) && order.createdAt >= (params.from_timestamp ?? 0);
      return paged(
        'orders',
        covered(params)
          .flatMap((subaccount) => ordersIn(subaccount, ended))
          .reverse(),
        params,
      );
    },

    get_trade_history(params) {
      const rows = covered(params).flatMap(({ id, account }) =>
        account.fills
          .filter(({ time }) => time >= (params.from_timestamp ?? 0))
          .map(({ order, ...fill }) => ({
            ...{ subaccount_id: id, trade_id: String(fill.id), order_id: String(order.id), timestamp: fill.time },
            ...{ instrument_name: order.listing.name, direction: fill.side, label: order.clientId ?? '' },
            ...{ trade_price: fill.price.toFixed(), trade_amount: fill.size.toFixed(), trade_fee: fill.fee.toFixed() },
            ...{ liquidity_role: fill.maker ? 'maker' : 'taker', realized_pnl_excl_fees: fill.realizedPnl.toFixed() },
            ...{ rfq_id: order.extra?.rfqId ?? null, is_transfer: false },
          })),
      );
      return paged('trades', rows.reverse(), params);
    },

    get_erc20_transfer_history: (params) => ({
      transfers: state.transfers.filter(
        ({ from_subaccount_id, to_subaccount_id, timestamp, batch_status }) =>
          batch_status &&
          timestamp >= (params.start_timestamp ?? 0) &&
          covered(params).some(({ id }) => id === from_subaccount_id || id === to_subaccount_id),
      ),
    }),

    session_keys: ({ wallet }) => ({
      public_session_keys: [...state.keys.values()]
        .filter((key) => key.wallet === covered({ wallet })[0].wallet)
        .map((key) => ({
          ...{ public_session_key: getAddress(key.address), expiry_sec: key.expiry, label: key.label },
          ...{ protocol_scopes: key.scopes, offchain_scopes: key.offchain, subaccount_ids: [], ip_whitelist: [] },
        })),
    }),
  };
}
