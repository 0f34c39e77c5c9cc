import { daysSince, type IsoDate } from '../calendar.ts';

export interface CalendarDay {
  date: IsoDate;
  events: string[];
}

export interface Release {
  date: IsoDate;
  /** One of our own short names, so that none of the calendar's text is shown. */
  name: string;
  z: number;
}

const MAJOR: [name: string, pattern: RegExp][] = [
  ['FOMC', /\bFOMC\b|\b(fed|interest) rate decision|\bfed chair/i],
  ['CPI', /\bCPI\b/i],
  ['NFP', /\bnon-? ?farm payrolls\b|\bunemployment rate\b/i],
  ['PCE', /\bPCE\b/i],
  ['PPI', /\bPPI\b/i],
  ['GDP', /\bGDP\b/i],
  ['Jobless Claims', /\bjobless claims\b/i],
];

/** By days to the release, weightiest first. Yesterday counts, since the calendar's dates may be a day early. */
const CAUTION: [days: number, z: number][] = [
  [0, -1.2],
  [1, -0.6],
  [-1, -0.6],
  [2, 0],
];

/** The nearest major US release. Finding none proves nothing: the calendar seems to leave out rate decisions. */
export function nearestRelease(calendar: CalendarDay[], now: number): Release | undefined {
  for (const [days, z] of CAUTION) {
    for (const { date, events } of calendar.filter((day) => daysSince(day.date, now) + days === 0)) {
      const [name] = MAJOR.find(([, pattern]) => events.some((event) => pattern.test(event))) ?? [];
      if (name) return { date, name, z };
    }
  }
  return undefined;
}
