import Big from 'big.js';
import { type Decimal, decimal, max, min, sum } from '../lib/decimal.ts';
import type { Services } from '../services.ts';
import type { Account, Transfer } from '../venues/account.ts';
import type { Desk } from './desk.ts';

/** The coins that venues count in `Account.equity`. Any other is priced, whatever its name. */
const isDollar = (asset: string): boolean => ['USDC', 'USDT', 'USDT0', 'USDE', 'USDH'].includes(asset);

/** The dollar price of each spot coin. All are asked for, so that this need not wait to learn which are held. */
export async function readCoinPrices({ venues }: Services, desk: Desk): Promise<Map<string, Decimal>> {
  const pairs = desk.markets.filter(({ kind, base, quote }) => kind === 'spot' && isDollar(quote) && !isDollar(base));
  const tickers = pairs.length > 0 ? await venues.prices(desk.venueId, pairs) : [];
  const byId = new Map(pairs.map((pair) => [pair.id, pair]));
  // Where a coin has several pairs, the busiest comes last and wins.
  const sorted = tickers.toSorted((a, b) => Big(a.dayVolume ?? 0).cmp(b.dayVolume ?? 0));
  return new Map(
    sorted.flatMap(({ marketId, price }) => {
      const pair = byId.get(marketId);
      return pair ? [[pair.base, decimal(Big(price).div(pair.multiplier ?? 1))] as const] : [];
    }),
  );
}

/** Equity leaves out spot coins, and without them every spot buy would look like a loss. */
export const worthOf = ({ equity, balances }: Account, prices: Map<string, Decimal>): Decimal =>
  decimal(sum(balances.map(({ asset, total }) => Big(total).times(prices.get(asset) ?? 0))).plus(equity));

export const drawdownOf = (level: Decimal): Big => Big(1).minus(level).round(12);

const grow = (level: Big.BigSource, from: Big.BigSource, to: Big.BigSource): Big =>
  Big(from).lte(0) ? Big(level) : min(1, max(0, to).times(level).div(from));

/**
 * What is left of the peak once the account is worth `worth`. Deposits count as made right after the last sample and
 * withdrawals as made just now, so that a result is never measured against less money than could have earned it.
 */
export function levelAfter(
  last: { level: Decimal; worth: Decimal; high: Decimal },
  worth: Decimal,
  transfers: Transfer[],
): Decimal {
  if (transfers.length === 0) {
    const top = max(last.worth, last.high);
    return decimal(grow(grow(last.level, last.worth, top), top, worth));
  }
  const deposited = sum(transfers.map(({ amount }) => max(0, amount)));
  const withdrawn = sum(transfers.map(({ amount }) => min(0, amount))).abs();
  return decimal(grow(last.level, deposited.plus(last.worth), withdrawn.plus(worth)));
}
