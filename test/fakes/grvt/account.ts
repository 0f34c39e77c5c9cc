import { equity, freeMargin, isLive, leverageIn, type Order, unrealizedPnl } from '../exchange/index.ts';
import { createOrder } from './create-order.ts';
import { type Caller, type Instrument, millis, nanos, page, refuse, show } from './state.ts';

const STATES = {
  open: ['OPEN', 'UNSPECIFIED'],
  untriggered: ['OPEN', 'UNSPECIFIED'],
  filled: ['FILLED', 'UNSPECIFIED'],
  cancelled: ['CANCELLED', 'CLIENT_CANCEL'],
  unmatched: ['CANCELLED', 'IOC_CANCEL'],
  wouldCross: ['REJECTED', 'FAIL_POST_ONLY'],
  nothingToReduce: ['CANCELLED', 'FAIL_REDUCE_ONLY'],
};
const NO_TRIGGER = { trigger_type: 'UNSPECIFIED', tpsl: { trigger_by: 'UNSPECIFIED', trigger_price: '0.0' } };

const idOf = ({ id }: Order) => `0x0101${id.toString(16).padStart(28, '0')}`;

function orderRow(order: Order<Instrument>) {
  const { size, filled, filledValue } = order;
  const wire = order.extra?.wire as { metadata: object };
  const [status, reject_reason] = STATES[order.status];
  const sizes = { book_size: [show(isLive(order) ? size.minus(filled) : 0)], traded_size: [show(filled)] };
  return {
    ...wire,
    order_id: idOf(order),
    metadata: { trigger: NO_TRIGGER, ...wire.metadata },
    state: { status, reject_reason, ...sizes, avg_fill_price: [show(filled.eq(0) ? 0 : filledValue.div(filled))] },
  };
}

const find = ({ account }: Caller, { order_id, client_order_id }) =>
  account.orders.findLast((order) => idOf(order) === order_id || order.clientId === client_order_id);

export const WRITES = {
  create_order: createOrder,

  cancel_order(caller: Caller, query) {
    caller.state.exchange.cancel(caller.account, find(caller, query), caller.key.signer);
    return { result: { ack: true } };
  },

  set_initial_leverage({ state, account, key }: Caller, { instrument, leverage }) {
    if (typeof leverage !== 'string' || !(Number(leverage) >= 1 && Number(leverage) <= 50))
      refuse(2100, 'Invalid initial leverage');
    state.exchange.setLeverage(account, state.listingOf(instrument), Number(leverage), key.signer);
    return { success: true };
  },
};

export const READS = {
  order: (caller: Caller, query) => ({ result: orderRow(find(caller, query) ?? refuse(1004, 'Data Not Found', 404)) }),
  open_orders: ({ account }: Caller) => ({ result: account.orders.filter(isLive).map(orderRow) }),

  account_summary({ state, account }: Caller) {
    const positions = [...account.positions].map(([listing, { size, entryPrice }]) => ({
      ...{ instrument: listing.name, size: show(size), entry_price: show(entryPrice), mark_price: show(listing.mark) },
      ...{ unrealized_pnl: show(unrealizedPnl(account, listing)), est_liquidation_price: '0.0' },
      leverage: show(leverageIn(account, listing)),
    }));
    const money = { total_equity: show(equity(account)), available_balance: show(freeMargin(account)) };
    const spot_balances = [{ currency: 'USDT', balance: show(account.cash) }];
    return { result: { event_time: nanos(state.clock()), ...money, spot_balances, positions } };
  },

  get_all_initial_leverage: ({ state, account }: Caller) => ({
    results: state.exchange.listings.map((listing) => ({
      ...{ instrument: listing.name, leverage: show(leverageIn(account, listing)) },
      ...{ min_leverage: '1.0', max_leverage: '50.0', margin_type: 'CROSS' },
    })),
  }),

  fill_history({ account }: Caller, query) {
    const rows = account.fills
      .filter(({ time }) => time >= millis(query.start_time))
      .map(({ id, order, time, side, size, price, fee, realizedPnl, liquidation = false }) => ({
        ...{ event_time: nanos(time), instrument: order.listing.name, trade_id: `${id}-1`, order_id: idOf(order) },
        ...{ client_order_id: order.clientId, is_buyer: side === 'buy', is_liquidation: liquidation },
        ...{ size: show(size), price: show(price), fee: show(fee), realized_pnl: show(realizedPnl) },
      }));
    return page(rows, query);
  },
};
