import Big from 'big.js';
import { type Decimal, decimal, max, sum } from '../lib/decimal.ts';
import { costOf, type PricedLot } from '../venues/action.ts';
import { direction } from './pricing.ts';

/** What options come to when they are held to expiry. */
export interface Payoff {
  /** Prices of the coin at which they neither gain nor lose, lowest first. */
  breakEvens: Decimal[];
  greatestLoss: Decimal | 'unbounded';
}

const signedSize = ({ side, size }: PricedLot): Big => Big(size).times(direction(side));

/** Only for options on one coin with one expiry: anything else depends on more than one price. */
export function payoffOf(lots: PricedLot[], fee: Big.BigSource = 0): Payoff | undefined {
  const options = lots.flatMap((lot) => (lot.market.option ? [{ ...lot.market.option, size: signedSize(lot) }] : []));
  const series = new Set(lots.map(({ market }) => `${market.base} ${market.option?.expiresAt}`));
  if (options.length < lots.length || series.size !== 1) return undefined;

  const cost = costOf(lots).plus(fee);
  const resultAt = (price: Big): Big =>
    sum(
      options.map(({ type, strike, size }) => max(0, price.minus(strike).times(type === 'call' ? 1 : -1)).times(size)),
    ).minus(cost);

  // The result is a straight line between strikes, and beyond the last one only calls move it.
  const corners = [...new Set(['0', ...options.map(({ strike }) => strike)])]
    .map((price) => ({ price: Big(price), result: resultAt(Big(price)) }))
    .sort((a, b) => a.price.cmp(b.price));
  const lastSlope = sum(options.filter(({ type }) => type === 'call').map(({ size }) => size));

  const breakEvens = corners.flatMap(({ price, result }, index) => {
    if (result.eq(0)) return [price];
    const next = corners[index + 1];
    if (!next) return result.times(lastSlope).lt(0) ? [price.minus(result.div(lastSlope))] : [];
    if (result.times(next.result).gte(0)) return [];
    return [price.plus(next.price.minus(price).times(result).div(result.minus(next.result)))];
  });
  const loss = corners.reduce((most, { result }) => max(most, result.neg()), Big(0));
  return { breakEvens: breakEvens.map(decimal), greatestLoss: lastSlope.lt(0) ? 'unbounded' : decimal(loss) };
}

/**
 * What lots count for against a user's limits: the most that they can lose, and no less than the money that changes
 * hands. Where there is no most, each lot counts as the position that it could become.
 */
export function riskOf(lots: PricedLot[]): Decimal {
  const loss = payoffOf(lots)?.greatestLoss ?? 'unbounded';
  return decimal(loss === 'unbounded' ? sum(lots.map(exposure)) : max(loss, costOf(lots).abs()));
}

/** A call's strike plus its premium is about the coin's price or more, so a sold one counts as a short perp would. */
function exposure({ market: { option }, side, size, price }: PricedLot): Big {
  if (!option || side === 'buy') return Big(size).times(price);
  return Big(size).times(Big(option.strike).plus(option.type === 'call' ? price : 0));
}
