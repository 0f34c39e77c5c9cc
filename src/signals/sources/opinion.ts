import type { Decimal } from '../../lib/decimal.ts';
import type { IsoDate } from '../calendar.ts';

/** What one source has to say. A source with no opinion gives none, never a zero. */
export interface Opinion {
  z: number;
  /** The share of its weight that it keeps: 1 while it is fresh, 0 once it is stale. */
  freshness: number;
  date: IsoDate;
  figure: Decimal;
  /** The average that the figure is measured against. */
  usual?: Decimal;
}

/** No single day can say more than this many standard deviations. */
export const Z_LIMIT = 2.5;

export const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);
export const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** 1 up to the age `fresh`, then falling in a straight line to 0 at `stale`. */
export const fade = (age: number, fresh: number, stale: number): number => clamp((stale - age) / (stale - fresh), 0, 1);

export function spread(values: number[]): { mean: number; deviation: number } {
  const mean = total(values) / values.length;
  return { mean, deviation: Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / (values.length - 1)) };
}

/** How unusual `figure` is among `earlier` ones. `floor` keeps a quiet history from making a small figure huge. */
export function compare(figure: Decimal, earlier: number[], floor: number): Pick<Opinion, 'z' | 'figure' | 'usual'> {
  const { mean, deviation } = spread(earlier);
  const z = clamp((Number(figure) - mean) / Math.max(deviation, floor), -Z_LIMIT, Z_LIMIT);
  return { z, figure, usual: BigInt(Math.round(mean)).toString() };
}

export const varies = (values: number[]): boolean => new Set(values).size > 1;

/** One row for each date up to `today`, newest first. Of rows that repeat a date, the first is kept. */
export function newestFirst<T extends { date: IsoDate }>(rows: T[], today: IsoDate): T[] {
  const byDate = new Map(rows.toReversed().map((row) => [row.date, row]));
  return [...byDate.values()].filter(({ date }) => date <= today).sort((a, b) => b.date.localeCompare(a.date));
}
