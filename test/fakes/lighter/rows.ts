import Big from 'big.js';
import { getAddress } from 'viem';
import * as shared from '../exchange/index.ts';
import { type Holder, type Market, orderIndex, type State } from './state.ts';

const decimals = (step: string) => step.split('.')[1]?.length ?? 0;
const usd = (value: Big) => value.toFixed(6);

const STATUSES = {
  open: 'open',
  untriggered: 'pending',
  filled: 'filled',
  cancelled: 'canceled',
  unmatched: 'canceled-not-enough-liquidity',
  wouldCross: 'canceled-post-only',
  nothingToReduce: 'canceled-reduce-only',
};

export const marketRow = (listing: shared.Listing<Market>) => ({
  ...{ symbol: listing.symbol, market_id: listing.index, market_type: 'perp', status: 'active' },
  ...{ taker_fee: '0.0200', maker_fee: '0.0020', multiplier: '1.000000000000000000' },
  ...{ min_base_amount: listing.minSize, min_quote_amount: '10.000000' },
  ...{ size_decimals: decimals(listing.lot), price_decimals: decimals(listing.tick) },
  default_initial_margin_fraction: 1000,
  min_initial_margin_fraction: 10_000 / listing.maxLeverage,
  maintenance_margin_fraction: 6000 / listing.maxLeverage,
  mark_price: listing.mark.toFixed(decimals(listing.tick)),
  last_trade_price: listing.mark.toNumber(),
  daily_price_change: listing.mark.div(listing.price).minus(1).times(100).toNumber(),
  daily_quote_token_volume: 1_250_000.5,
  market_config: { market_margin_mode: 0, force_reduce_only: false },
});

export function accountRow({ exchange }: State, holder: Holder) {
  const account = exchange.accountOf(holder.name);
  const used = exchange.listings.filter(
    (each) =>
      account.leverage.has(each) ||
      holder.isolated.has(each.index) ||
      account.fills.some(({ order }) => order.listing === each),
  );
  const positions = used.map((listing) => {
    const size = shared.sizeIn(account, listing);
    return {
      ...{ market_id: listing.index, symbol: listing.symbol, sign: size.lt(0) ? -1 : 1, liquidation_price: '0' },
      position: size.abs().toFixed(decimals(listing.lot)),
      avg_entry_price: (account.positions.get(listing)?.entryPrice ?? Big(0)).toFixed(decimals(listing.tick)),
      position_value: size.eq(0) ? '-0.000000' : usd(size.abs().times(listing.mark)),
      unrealized_pnl: usd(shared.unrealizedPnl(account, listing)),
      initial_margin_fraction: (100 / shared.leverageIn(account, listing)).toFixed(2),
      margin_mode: Number(holder.isolated.has(listing.index)),
    };
  });
  return {
    ...{ index: holder.index, l1_address: getAddress(holder.address), collateral: usd(account.cash), positions },
    available_balance: usd(shared.freeMargin(account)),
    total_asset_value: usd(shared.equity(account)),
    assets: [{ symbol: 'USDC', balance: '0.000000', locked_balance: '0.000000', margin_balance: usd(account.cash) }],
  };
}

export const orderRow = (order: shared.Order<Market>) => ({
  ...{ order_index: orderIndex(order), order_id: String(orderIndex(order)), client_order_id: order.clientId },
  ...{ market_index: order.listing.index, is_ask: order.side === 'sell', side: '', reduce_only: order.reduceOnly },
  type: { sl: 'stop-loss', tp: 'take-profit' }[order.trigger?.kind] ?? 'limit',
  status: STATUSES[order.status],
  price: order.price.toFixed(),
  trigger_price: order.trigger?.price.toFixed() ?? '0.00',
  initial_base_amount: order.size.toFixed(),
  remaining_base_amount: shared.isLive(order) ? order.size.minus(order.filled).toFixed() : '0.0000',
  filled_base_amount: order.filled.toFixed(),
  filled_quote_amount: usd(order.filledValue),
  timestamp: Math.floor(order.createdAt / 1000),
  updated_at: Math.floor(order.updatedAt / 1000),
});

/** A trade between `ours`, who bought or sold, and the liquidity pool. */
export function tradeRow(fill: Omit<shared.Fill<Market>, 'fee' | 'realizedPnl'>, ours: number) {
  const [us, them] = fill.side === 'buy' ? ['bid', 'ask'] : ['ask', 'bid'];
  return {
    ...{ trade_id: fill.id, type: fill.liquidation ? 'liquidation' : 'trade', market_id: fill.order.listing.index },
    ...{ size: fill.size.toFixed(), price: fill.price.toFixed(), timestamp: fill.time, taker_fee: 200, maker_fee: 20 },
    is_maker_ask: fill.maker === (fill.side === 'sell'),
    [`${us}_id`]: orderIndex(fill.order),
    [`${us}_account_id`]: ours,
    [`${them}_id`]: orderIndex({ ...fill.order, id: 1_000_000 + fill.id }),
    [`${them}_account_id`]: 281474976710654,
  };
}

/** An account's trades, oldest first, each with the position that it met. */
export function fillRows({ exchange }: State, holder: Holder) {
  const held = new Map<Market, { size: Big; cost: Big }>();
  return exchange.accountOf(holder.name).fills.map((fill) => {
    const { size, cost } = held.get(fill.order.listing) ?? { size: Big(0), cost: Big(0) };
    const change = fill.side === 'buy' ? fill.size : fill.size.neg();
    held.set(fill.order.listing, {
      size: size.plus(change),
      cost: cost.plus(change.times(fill.price)).plus(fill.realizedPnl),
    });
    const role = fill.maker ? 'maker' : 'taker';
    const before = {
      [`${role}_position_size_before`]: size.toFixed(),
      [`${role}_entry_quote_before`]: usd(cost.abs()),
    };
    return { ...tradeRow(fill, holder.index), ...(!size.eq(0) && before) };
  });
}
