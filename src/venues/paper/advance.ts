import Big from 'big.js';
import { decimal, min } from '../../lib/decimal.ts';
import { HOUR } from '../../lib/time.ts';
import { hasFired } from './actions.ts';
import { nextId, openAccount, type PaperAccount, type PaperOrder, positionsOf } from './document.ts';
import { CASH_PLACES, execute, fillOrder, match, sizeOf, tidy } from './fills.ts';
import { cushion, freeMargin, reducible, worthOf } from './margin.ts';
import type { Moment } from './quotes.ts';
import { noteFills } from './receipts.ts';

export const needsWatching = (account: PaperAccount): boolean =>
  account.orders.length > 0 || positionsOf(account).length > 0;

/** What the market does to an account by itself. Orders placed after `quotedAt` wait for newer quotes. */
export function advanceAccount(before: PaperAccount, moment: Moment, quotedAt: number): PaperAccount {
  const account = openAccount(before);
  payFunding(account, moment);
  // Entries go first, so that a move through both an entry and its stop ends flat.
  for (const order of account.orders.toSorted((a, b) => Number(a.reduceOnly) - Number(b.reduceOnly))) {
    if (order.placedAt > quotedAt || !account.orders.includes(order)) continue;
    work(account, order, moment);
    tidy(account, moment.now);
  }
  liquidate(account, moment);
  return account;
}

/** Once in each hour of the clock. Hours in which nothing ran are free, since their rates are not known. */
function payFunding(account: PaperAccount, { now, quotes }: Moment): void {
  for (const position of positionsOf(account)) {
    const quote = quotes.get(position.marketId);
    if (!quote || Math.floor(now / HOUR) <= Math.floor(position.fundedAt / HOUR)) continue;
    const payment = worthOf(position, quotes).times(quote.hourlyFunding ?? 0);
    account.cash = decimal(Big(account.cash).minus(payment.round(CASH_PLACES)));
    position.fundedAt = now;
    position.lastPrice = quote.price;
  }
}

/** A fired trigger takes from the book, and what its worst price leaves unfilled stays armed. */
function work(account: PaperAccount, order: PaperOrder, { now, quotes }: Moment): void {
  const quote = quotes.get(order.marketId);
  if (!quote?.book || (order.trigger && !hasFired(order, quote.price))) return;
  const { market, book } = quote;
  const closable = reducible(account, market.id, order.side);
  const crossing = match(book, order, order.reduceOnly ? min(order.size, closable) : order.size);
  if (crossing.length === 0) return;

  if (sizeOf(crossing).gt(closable) && freeMargin(account, quotes).lt(0)) {
    // The margin that it held has been lost since.
    account.orders = account.orders.filter((other) => other !== order);
    return;
  }
  const trade = order.trigger
    ? { levels: crossing, feeRate: market.takerFee }
    : { levels: [{ price: order.price, size: decimal(sizeOf(crossing)) }], feeRate: market.makerFee };
  noteFills(account, order.id, fillOrder(account, market, order, { ...trade, time: now }));
}

/** Cross margin: every order is cancelled and every position closed at its mark. Never on a stale price. */
function liquidate(account: PaperAccount, { now, quotes }: Moment): void {
  const positions = positionsOf(account);
  const priced = positions.flatMap(({ marketId, size }) => {
    const quote = quotes.get(marketId);
    return quote ? [{ ...quote, size: Big(size) }] : [];
  });
  if (priced.length === 0 || priced.length < positions.length || cushion(account, quotes).gte(0)) return;

  account.orders = [];
  for (const { market, price, size } of priced) {
    const close = { side: size.gt(0) ? 'sell' : 'buy', size: decimal(size.abs()), price } as const;
    execute(account, market, { ...close, orderId: nextId(account), time: now, liquidation: true }, market.takerFee);
  }
  tidy(account, now);
}
