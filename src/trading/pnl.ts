import Big from 'big.js';
import { type Decimal, decimal, sum } from '../lib/decimal.ts';
import type { Fill } from '../venues/account.ts';
import type { Market } from '../venues/market.ts';

/** What some fills came to. Funding and open positions are no part of it. */
export interface Pnl {
  /** Before fees. */
  realized: Decimal;
  /** Negative where rebates outweigh them. */
  fees: Decimal;
  net: Decimal;
  volume: Decimal;
  fills: number;
}

/** Sums the fills from `since`, inclusive. They have to share a currency: see `inDollars`. */
export function sumPnl(fills: Fill[], since = 0): Pnl {
  const counted = fills.filter(({ time }) => time >= since);
  const realized = sum(counted.map((fill) => fill.realizedPnl ?? 0));
  const fees = sum(counted.map((fill) => fill.fee));
  return {
    realized: decimal(realized),
    fees: decimal(fees),
    net: decimal(realized.minus(fees)),
    volume: decimal(sum(counted.map(({ size, price }) => Big(size).times(price)))),
    fills: counted.length,
  };
}

/** Drops the fills of markets such as ETH/BTC. One that is no longer listed is taken to have been in dollars. */
export function inDollars(fills: Fill[], markets: Market[]): Fill[] {
  const foreign = new Set(markets.filter(({ quote }) => !/USD/i.test(quote)).map(({ id }) => id));
  return fills.filter(({ marketId }) => !foreign.has(marketId));
}
