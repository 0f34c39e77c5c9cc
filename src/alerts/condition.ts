import Big from 'big.js';
import type { alerts } from '../db/schema/alerts.ts';
import { type Decimal, decimal, max } from '../lib/decimal.ts';
import type { Side } from '../venues/market.ts';

export type Alert = typeof alerts.$inferSelect;
export type Kind = Alert['kind'];
export type Direction = Alert['direction'];

/** One number that alerts watch. Alerts on the same series differ only in their level, and share one reading. */
export type Series = Pick<Alert, 'venue' | 'kind' | 'subject' | 'span' | 'direction'>;
export type Condition = Series & Pick<Alert, 'level'>;

/** A series with alerts in one state. */
export type Watch = Series & { state: 'armed' | 'waiting' };

export interface PositionChange {
  type: 'opened' | 'closed';
  symbol: string;
  /** Negative for a short. */
  size: Decimal;
}

/** What a series was seen to be. */
export interface Reading {
  value: Decimal;
  /** It happened at or after this time. */
  since: number;
  /** It may be over by now: an extreme of a candle. */
  past?: boolean;
  price?: Decimal;
  side?: Side;
  changes?: PositionChange[];
}

export interface Observation {
  watch: Watch;
  readings: Reading[];
}

/** How far a value must come back from a level to count as clearly back. Events have no way back. */
const MARGINS: Record<Kind, ((level: Big) => Big) | undefined> = {
  price: (level) => level.times('0.005'),
  move: (level) => level.times('0.5'),
  funding: (level) => max(level.times('0.25'), '0.000001'),
  score: () => Big(5),
  whale: undefined,
  liquidation: undefined,
  wallet: undefined,
};

/** A value on the scale where more is always nearer to firing. */
export function measure(direction: Direction, value: Decimal): Big {
  if (direction === 'either') return Big(value).abs();
  return direction === 'up' ? Big(value) : Big(value).neg();
}

export function thresholds({ kind, direction, level }: Condition): Pick<Alert, 'bar' | 'reset'> {
  const bar = measure(direction, level);
  const margin = MARGINS[kind]?.(bar.abs());
  return { bar: decimal(bar), reset: margin ? decimal(bar.minus(margin)) : null };
}

export const meets = ({ direction, level }: Condition, { value }: Reading): boolean =>
  measure(direction, value).gte(measure(direction, level));

/** The reading that is nearest to firing. */
export const strongest = (direction: Direction, readings: Reading[]): Reading | undefined =>
  readings.toSorted((a, b) => measure(direction, b.value).cmp(measure(direction, a.value)))[0];

export function conditionOf({ venue, kind, subject, span, direction, level }: Condition): Condition {
  return { venue, kind, subject, span, direction, level };
}
