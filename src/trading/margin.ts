import Big from 'big.js';
import { type Decimal, decimal, max } from '../lib/decimal.ts';
import type { Market } from '../venues/market.ts';

/** The part of a trade that opens or grows a position, as opposed to closing one. Sizes are signed. */
export const openedSize = (before: Big, after: Big): Big =>
  before.times(after).lt(0) ? after.abs() : max(0, after.abs().minus(before.abs()));

/** The position's average entry price once a trade at `price` has taken it from `before` to `after`. */
export function entryAfter(before: Big, entryPrice: Big.BigSource, after: Big, price: Big): Big {
  if (before.times(after).lte(0)) return price;
  if (after.abs().lte(before.abs())) return Big(entryPrice);
  return before.times(entryPrice).plus(after.minus(before).times(price)).div(after);
}

/**
 * The price at which `collateral`, valued at `price`, falls to the maintenance margin. It leaves out funding, margin
 * tiers and moves in other markets. None if no price above zero does it.
 */
export function liquidationPrice(market: Market, size: Big, price: Big, collateral: Big): Decimal | undefined {
  if (market.maintenanceRate === undefined || size.eq(0)) return undefined;
  const level = size
    .times(price)
    .minus(collateral)
    .div(size.minus(size.abs().times(market.maintenanceRate)));
  return level.gt(0) ? decimal(level) : undefined;
}
