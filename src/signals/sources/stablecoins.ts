import Big from 'big.js';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { dateOf, daysSince, type IsoDate } from '../calendar.ts';
import { compare, fade, newestFirst, type Opinion, varies } from './opinion.ts';

/** All stablecoins together, in dollars. */
export interface Supply {
  date: IsoDate;
  supply: Decimal;
}

export const SUPPLY_POINTS = 35;
const LEAST_CHANGES = 5;
/** The series has stray rows at or below this. */
const GLITCH = 1e9;
/** The least standard deviation, as a share of the supply. */
const FLOOR = 0.0001;

/** The newest daily change of supply against the changes before it. */
export function stablecoinsOpinion(series: Supply[], now: number): Opinion | undefined {
  const real = series.filter(({ supply }) => Big(supply).gt(GLITCH));
  const points = newestFirst(real, dateOf(now)).slice(0, SUPPLY_POINTS);
  const [newest, ...before] = points.flatMap((point, index) => {
    const previous = points[index + 1];
    // A change across a missing day is not one day's.
    if (!previous || daysSince(previous.date, Date.parse(point.date)) !== 1) return [];
    return { ...point, change: decimal(Big(point.supply).minus(previous.supply)) };
  });
  const earlier = before.map(({ change }) => Number(change));
  if (!newest || earlier.length < LEAST_CHANGES || !varies(earlier)) return undefined;
  return {
    ...compare(newest.change, earlier, Number(newest.supply) * FLOOR),
    date: newest.date,
    freshness: fade(daysSince(newest.date, now), 2, 7),
  };
}
