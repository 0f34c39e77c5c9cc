import { DAY, dayNumber, iso } from '../lib/time.ts';

/** A UTC day, as `2026-07-31`. */
export type IsoDate = string;

export const dateOf = (time: number): IsoDate => iso(time).slice(0, 10);
/** Whole UTC days from `date` to `now`, negative for a date that is still to come. */
export const daysSince = (date: IsoDate, now: number): number => dayNumber(now) - dayNumber(Date.parse(date));

const [SUNDAY, MONDAY, THURSDAY, SATURDAY] = [0, 1, 4, 6];
const weekday = (time: number): number => new Date(time).getUTCDay();

/** Gauss's rule, which holds in this form from 1900 to 2099. */
function easter(year: number): number {
  const moon = (19 * (year % 19) + 24) % 30;
  const sunday = (2 * (year % 4) + 4 * (year % 7) + 6 * moon + 5) % 7;
  const weekEarly = sunday === 6 && (moon === 29 || (moon === 28 && year % 19 > 10));
  return Date.UTC(year, 2, 22 + moon + sunday - (weekEarly ? 7 : 0));
}

/** The regular holidays of US stock exchanges. A closing by decree, such as a day of mourning, is not among them. */
function holidays(year: number): number[] {
  const on = (month: number, day: number): number => Date.UTC(year, month - 1, day);
  const first = (wanted: number, from: number): number => from + ((wanted - weekday(from) + 7) % 7) * DAY;
  const observed = (time: number): number =>
    weekday(time) === SATURDAY ? time - DAY : weekday(time) === SUNDAY ? time + DAY : time;
  return [
    ...[on(1, 1), on(6, 19), on(7, 4), on(12, 25)].map(observed),
    ...[on(1, 15), on(2, 15), on(5, 25), on(9, 1)].map((from) => first(MONDAY, from)),
    first(THURSDAY, on(11, 22)),
    easter(year) - 2 * DAY,
  ];
}

export function isTradingDay(date: IsoDate): boolean {
  const time = Date.parse(date);
  return ![SATURDAY, SUNDAY].includes(weekday(time)) && !holidays(new Date(time).getUTCFullYear()).includes(time);
}

/** US trading days that have ended since `date`. A weekend or a holiday makes no figure older. */
export function tradingDaysSince(date: IsoDate, now: number): number {
  const between = Array.from({ length: daysSince(date, now) - 1 }, (_, index) => dateOf(now - (index + 1) * DAY));
  return between.filter(isTradingDay).length;
}
