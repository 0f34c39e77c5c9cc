import Big from 'big.js';
import { type Decimal, decimal, min, sum } from '../../lib/decimal.ts';
import type { Fill } from '../account.ts';
import type { Result } from '../action.ts';
import { type Book, type Level, type Market, opposite, type Side } from '../market.ts';
import { holdingIn, nextId, type PaperAccount, type PaperOrder, positionsOf } from './document.ts';
import { reducible } from './margin.ts';

/** USDC has six decimals. */
export const CASH_PLACES = 6;
export const AVERAGE_DIGITS = 12;

/** What an order takes from the book, best price first, going no further than its limit. */
export function match(book: Book, order: { side: Side; price: Decimal }, size: Big.BigSource): Level[] {
  const taken: Level[] = [];
  let left = Big(size);
  for (const level of order.side === 'buy' ? book.asks : book.bids) {
    const beyondLimit = order.side === 'buy' ? Big(level.price).gt(order.price) : Big(level.price).lt(order.price);
    if (beyondLimit || left.eq(0)) break;
    const part = min(left, level.size);
    if (part.gt(0)) taken.push({ price: level.price, size: decimal(part) });
    left = left.minus(part);
  }
  return taken;
}

export const sizeOf = (levels: Level[]): Big => sum(levels.map((level) => level.size));

type Execution = Pick<Fill, 'orderId' | 'time' | 'side' | 'size' | 'price' | 'liquidation'>;

/** Books one fill. Nothing else changes a holding. */
export function execute(account: PaperAccount, market: Market, execution: Execution, feeRate: Decimal): Fill {
  const { side, price, time } = execution;
  const signed = (size: Big.BigSource): Big => Big(size).times(side === 'buy' ? 1 : -1);
  const traded = signed(execution.size);
  const closed = signed(min(execution.size, reducible(account, market.id, side)));

  let holding = holdingIn(account, market.id);
  if (!holding) {
    holding = { marketId: market.id, size: '0', cost: '0', lastPrice: price, fundedAt: time };
    if (market.kind === 'spot') holding.asset = market.base;
    account.holdings.push(holding);
  }
  const releasedCost = closed.neg().eq(holding.size)
    ? Big(holding.cost)
    : closed.neg().times(holding.cost).div(holding.size).round(CASH_PLACES);
  const realizedPnl = closed.neg().times(price).minus(releasedCost);
  const fee = traded.abs().times(price).times(feeRate).round(CASH_PLACES, Big.roundUp);

  holding.size = decimal(traded.plus(holding.size));
  holding.cost = decimal(traded.minus(closed).times(price).plus(holding.cost).minus(releasedCost));
  holding.lastPrice = price;
  account.holdings = account.holdings.filter(({ size }) => !Big(size).eq(0));
  const proceeds = market.kind === 'spot' ? traded.neg().times(price) : realizedPnl;
  account.cash = decimal(proceeds.minus(fee).plus(account.cash));

  const fill: Fill = { ...execution, id: nextId(account), marketId: market.id, fee: decimal(fee) };
  if (!closed.eq(0)) fill.realizedPnl = decimal(realizedPnl);
  account.fills.push(fill);
  return fill;
}

/** Trades `levels` for an order and takes them off its size. */
export function fillOrder(
  account: PaperAccount,
  market: Market,
  order: PaperOrder,
  trade: { levels: Level[]; feeRate: Decimal; time: number },
): Fill[] {
  const { levels, feeRate, time } = trade;
  order.size = decimal(Big(order.size).minus(sizeOf(levels)));
  return levels.map(({ price, size }) =>
    execute(account, market, { orderId: order.id, side: order.side, price, size, time }, feeRate),
  );
}

type Filled = NonNullable<Result['filled']>;

export function totalOf(parts: Filled[]): Filled | undefined {
  if (parts.length === 0) return undefined;
  const size = sizeOf(parts);
  const value = sum(parts.map((part) => Big(part.size).times(part.price)));
  const fee = sum(parts.map((part) => part.fee ?? 0));
  return { size: decimal(size), price: decimal(value.div(size).prec(AVERAGE_DIGITS)), fee: decimal(fee) };
}

/** Whether a reduce-only order has a holding to reduce. A trigger may also wait for an entry that still rests. */
export function hasPurpose(account: PaperAccount, order: PaperOrder): boolean {
  const isEntry = (other: PaperOrder): boolean =>
    other.marketId === order.marketId && other.side === opposite(order.side) && !other.reduceOnly;
  return reducible(account, order.marketId, order.side).gt(0) || (!!order.trigger && account.orders.some(isEntry));
}

/** Drops spent orders, and writes off what a closed-out account owes, as a venue's insurance fund would. */
export function tidy(account: PaperAccount, now: number): void {
  account.orders = account.orders.filter((order) => Big(order.size).gt(0));
  account.orders = account.orders.filter((order) => !order.reduceOnly || hasPurpose(account, order));
  if (positionsOf(account).length === 0 && Big(account.cash).lt(0)) {
    account.transfers.push({ time: now, amount: decimal(Big(account.cash).neg()) });
    account.cash = '0';
  }
}
