import { normalize } from '../../input/normalize.ts';
import { Problem } from '../../lib/problem.ts';
import { DAY } from '../../lib/time.ts';
import type { Venues } from '../../venues/venues.ts';
import { findVenue, onVenueOption } from '../arguments.ts';
import type { Option } from '../command.ts';
import { splitSpan } from '../market/span.ts';

const MOST_DAYS = 365;

const NAMED: [RegExp, string][] = [
  [/^(day|today|日|天|今天|今日|일|오늘)$/i, '1d'],
  [/^(week|周|週|주)$/i, '7d'],
  [/^(month|monthly|月|월)$/i, '30d'],
  [/^(year|年|년)$/i, '365d'],
];

export interface Period {
  /** Counted back from now. */
  days?: number;
  /** As it was typed. */
  venue: string;
}

export const periodOptions: Option[] = [
  { name: 'period', description: 'history.option.period', complete: async () => ['day', 'week', 'month', 'year'] },
  onVenueOption,
];

export function parsePeriod(text: string): Period {
  const words = normalize(text).split(' ');
  // The `1` of `1 day` makes a length of time with the word after it.
  const plain = words.map((word, index) =>
    /^\d+$/.test(words[index - 1] ?? '') ? word : (NAMED.find(([pattern]) => pattern.test(word))?.[1] ?? word),
  );
  const { span, rest } = splitSpan(plain.join(' '));
  const days = span && span / DAY;
  if (/(^| )\d/.test(rest) || (days && (!Number.isInteger(days) || days > MOST_DAYS))) {
    throw new Problem('history.period.bad', { most: MOST_DAYS });
  }
  return { days, venue: rest };
}

export const venueOf = (venues: Venues, { venue }: Period): string | undefined =>
  venue ? findVenue(venues, venue) : undefined;
