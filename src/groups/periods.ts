import { DAY } from '../lib/time.ts';

export type Period = 'week' | 'month';

/** The time on a clock in `timeZone`, written as if it were UTC. */
function wallTime(time: number, timeZone: string): number {
  const local = new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' }).format(time);
  return Date.parse(`${local.replace(' ', 'T')}Z`);
}

/** When this week (from Monday) or this month began in a time zone, and that day's date there. */
export function periodStart(period: Period, now: number, timeZone: string): { since: number; date: string } {
  const today = new Date(wallTime(now, timeZone));
  const daysIn = period === 'week' ? (today.getUTCDay() + 6) % 7 : today.getUTCDate() - 1;
  const midnight = today.setUTCHours(0, 0, 0, 0) - daysIn * DAY;
  const closer = (guess: number): number => guess + midnight - wallTime(guess, timeZone);
  // Twice, since the clocks may change between the first guess and midnight.
  return { since: closer(closer(midnight)), date: new Date(midnight).toISOString().slice(0, 10) };
}
