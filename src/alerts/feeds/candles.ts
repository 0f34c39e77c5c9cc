import Big from 'big.js';
import { decimal, max, min } from '../../lib/decimal.ts';
import { HOUR, MINUTE } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import type { Candle } from '../../venues/market.ts';
import type { Direction, Reading, Watch } from '../condition.ts';
import { findCursor, saveCursor } from '../cursors.ts';
import { evaluate } from '../fire.ts';
import { openMarket } from './market.ts';

/** Enough for a host that ticks once a day. */
const LONGEST_GAP = 25 * HOUR;

export const startOfMinute = (time: number): number => time - (time % MINUTE);

export async function readCandles(
  services: Services,
  venueId: string,
  symbol: string,
  since: number,
): Promise<Candle[]> {
  const { venue, market } = await openMarket(services, venueId, symbol);
  const candles = (market && (await venue.candles?.(market, '1m', startOfMinute(since)))) ?? [];
  // A venue may pad a minute without trades with zeros.
  return candles.filter(({ low }) => Big(low).gt(0));
}

/** Catches what happened between two ticks, and measures moves. */
export async function checkCandles(
  services: Services,
  venue: string,
  subject: string,
  watches: Watch[],
): Promise<number> {
  const { db, clock } = services;
  const now = clock();
  const key = { venue, feed: 'candles' as const, subject };
  const readAt = (await findCursor(db, key))?.readAt ?? now;
  // One more minute, since a venue may finish a candle late.
  const from = startOfMinute(Math.max(readAt, now - LONGEST_GAP)) - MINUTE;
  const candles = await readCandles(services, venue, subject, from - Math.max(...watches.map(({ span }) => span)));

  const fresh = candles.filter(({ openTime }) => openTime >= from);
  const observations = watches.map((watch) => ({
    watch,
    readings:
      watch.kind === 'price'
        ? extremes(fresh, watch.direction)
        : [...movesNow(candles, watch.span, now), ...fresh.flatMap((candle) => movesTo(candle, candles, watch.span))],
  }));
  return db.transaction(async (tx) => {
    await saveCursor(tx, key, { readAt: now });
    return evaluate(services, tx, observations);
  });
}

export const extremes = (candles: Candle[], direction: Direction): Reading[] =>
  candles.map(({ openTime, high, low }) => ({ value: direction === 'up' ? high : low, since: openTime, past: true }));

/** The rise from the window's low to the last price, and the fall from its high. */
export function movesNow(candles: Candle[], span: number, now: number): Reading[] {
  const price = candles.at(-1)?.close;
  if (!price) return [];
  const { low, high } = rangeOf(candles, now - span, Number.POSITIVE_INFINITY, price);
  return [low, high].map((start) => ({ value: change(start, price), since: now, price }));
}

/** A candle does not say whether its high or its low came first, so a move starts no later than its open. */
function movesTo(candle: Candle, candles: Candle[], span: number): Reading[] {
  const { openTime: since } = candle;
  const { low, high } = rangeOf(candles, since + MINUTE - span, since, candle.open);
  return [change(low, candle.high), change(high, candle.low)].map((value) => ({ value, since, past: true }));
}

/** The lowest and highest of `price` and of the candles that opened from `from` until before `to`. */
function rangeOf(candles: Candle[], from: number, to: number, price: string): { low: Big; high: Big } {
  const within = candles.filter(({ openTime }) => openTime >= from && openTime < to);
  return {
    low: within.reduce((lowest, { low }) => min(lowest, low), Big(price)),
    high: within.reduce((highest, { high }) => max(highest, high), Big(price)),
  };
}

const change = (from: Big, to: string): string => decimal(Big(to).div(from).minus(1).round(8, Big.roundDown));
