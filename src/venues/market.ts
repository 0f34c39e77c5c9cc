import Big from 'big.js';
import { type Decimal, decimal, max, toStep } from '../lib/decimal.ts';
import type { JsonObject } from '../lib/json.ts';
import { DAY, HOUR, MINUTE } from '../lib/time.ts';

export type Side = 'buy' | 'sell';
export const opposite = (side: Side): Side => (side === 'buy' ? 'sell' : 'buy');

export interface Market {
  /** The venue's own name for it, such as `@107`. Positions, orders and fills refer to this. */
  id: string;
  /** What traders see and type, unique on the venue: `BTC` for a perp, `BTC/USDC` for spot. */
  symbol: string;
  kind: 'perp' | 'spot' | 'option';
  /** The coin under the name that traders know: `BTC` for a wrapped `UBTC`, `PEPE` for `kPEPE`. */
  base: string;
  quote: string;
  /** Coins in one unit of size and price, where that is not one: 1000 for `kPEPE`. */
  multiplier?: number;
  /** Sizes are multiples of this. */
  lot: Decimal;
  /** Prices are multiples of this. */
  tick: Decimal;
  /** A further cap on a price's significant digits. Whole numbers are exempt. */
  priceDigits?: number;
  minSize?: Decimal;
  /** In the quote currency. */
  minValue?: Decimal;
  /** The venue refuses a price that is further through the mark than this share. */
  priceBand?: Decimal;
  maxLeverage?: number;
  /** The share of a position's value below which its margin is liquidated. */
  maintenanceRate?: Decimal;
  /** Base-tier fees, as a share of the value. */
  takerFee: Decimal;
  makerFee: Decimal;
  option?: { type: 'call' | 'put'; strike: Decimal; expiresAt: number };
  /** Whatever else the adapter needs to sign for this market without a read. */
  wire: JsonObject;
}

export interface Level {
  price: Decimal;
  size: Decimal;
}

/** Best prices first. Either side may be empty. */
export interface Book {
  bids: Level[];
  asks: Level[];
  /** The venue shows no more than its best bid and ask. */
  topOnly?: boolean;
}

export interface Ticker {
  marketId: string;
  /** The mark price where there is one, else the middle of the book. */
  price: Decimal;
  dayAgoPrice?: Decimal;
  /** In the quote currency. */
  dayVolume?: Decimal;
  /** Per hour, whatever the venue's own period. Longs pay when it is positive. */
  hourlyFunding?: Decimal;
}

export type Interval = '1m' | '5m' | '15m' | '1h' | '4h' | '1d';

export const SPANS: Record<Interval, number> = {
  '1m': MINUTE,
  '5m': 5 * MINUTE,
  '15m': 15 * MINUTE,
  '1h': HOUR,
  '4h': 4 * HOUR,
  '1d': DAY,
};

export interface Candle {
  openTime: number;
  open: Decimal;
  high: Decimal;
  low: Decimal;
  close: Decimal;
  /** In units of size. */
  volume: Decimal;
}

/** One taker order on the public tape. */
export interface Trade {
  id: string;
  time: number;
  side: Side;
  price: Decimal;
  size: Decimal;
  liquidation?: boolean;
}

export function roundPrice(market: Market, price: Big.BigSource, direction: 'down' | 'up'): Decimal {
  const digitStep = market.priceDigits ? `1e${Math.min(0, Big(price).e + 1 - market.priceDigits)}` : 0;
  return decimal(toStep(price, max(market.tick, digitStep), direction));
}

/** Rounds so that the trader never pays more, or gets less, than `price`. */
export const roundLimit = (market: Market, side: Side, price: Big.BigSource): Decimal =>
  roundPrice(market, price, side === 'buy' ? 'down' : 'up');

export const roundSize = (market: Market, size: Big.BigSource): Decimal => decimal(toStep(size, market.lot, 'down'));
