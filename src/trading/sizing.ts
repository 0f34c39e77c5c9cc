import Big from 'big.js';
import { type Decimal, decimal, max, toStep } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Account } from '../venues/account.ts';
import { type Book, type Market, roundSize, type Side } from '../venues/market.ts';
import { walk } from './pricing.ts';

/** `size` is in the market's own units. */
export type Quantity = { unit: 'usd' | 'size' | 'share'; value: Decimal };

/** The signed position in a perp or an option, or the balance of a spot coin. */
export function holding(account: Account, market: Market): Decimal {
  if (market.kind === 'spot') return account.balances.find(({ asset }) => asset === market.base)?.total ?? '0';
  return account.positions.find(({ marketId }) => marketId === market.id)?.size ?? '0';
}

export const freeBalance = (account: Account, asset: string): Decimal =>
  account.balances.find((balance) => balance.asset === asset)?.free ?? '0';

/** The size that `dollars` buys or sells, rounded down so that the order is never worth more. */
export function sizeFor(market: Market, book: Book, side: Side, limit: Decimal, dollars: Big.BigSource): Decimal {
  const now = walk(book, side, limit, { value: dollars });
  const rest = max(0, Big(dollars).minus(now.value)).div(limit);
  // Division leaves a hair under the true quotient, which would cost a whole lot.
  return roundSize(market, now.size.plus(rest).round(16));
}

/** Whether a venue exempts a small close from its minimum is left to the venue. */
export function checkMinimum(market: Market, size: Decimal, price: Big.BigSource, closing: boolean): void {
  const byValue = toStep(Big(market.minValue ?? 0).div(price), market.lot, 'up');
  const least = closing ? Big(market.lot) : max(max(market.minSize ?? 0, market.lot), byValue);
  if (least.lte(size)) return;
  throw new Problem('trade.problem.belowMinimum', {
    symbol: market.symbol,
    size: decimal(least),
    value: decimal(toStep(least.times(price), '0.01', 'up')),
  });
}
