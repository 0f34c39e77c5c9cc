import type { Decimal } from '../../lib/decimal.ts';
import { dateOf, type IsoDate, isTradingDay, tradingDaysSince } from '../calendar.ts';
import { compare, fade, newestFirst, type Opinion, varies } from './opinion.ts';

/** One settled day of a coin's US spot ETFs, in dollars. */
export interface Flow {
  date: IsoDate;
  flow: Decimal;
  assets?: Decimal;
}

const BASELINE_DAYS = 29;
const LEAST_ACTIVE_DAYS = 5;
/** The least standard deviation, as a share of the funds' assets. */
const FLOOR = 0.0005;

/** The newest day's net flow against the days before it. */
export function etfOpinion(flows: Flow[], now: number): Opinion | undefined {
  const open = flows.filter(({ date, flow }) => Number(flow) !== 0 || isTradingDay(date));
  const [newest, ...before] = newestFirst(open, dateOf(now));
  const earlier = before.slice(0, BASELINE_DAYS).map(({ flow }) => Number(flow));
  if (!newest || earlier.filter(Boolean).length < LEAST_ACTIVE_DAYS || !varies(earlier)) return undefined;
  return {
    ...compare(newest.flow, earlier, Number(newest.assets ?? 0) * FLOOR),
    date: newest.date,
    // A day's flow is published during the next, so being one day behind is normal.
    freshness: fade(tradingDaysSince(newest.date, now), 1, 5),
  };
}
