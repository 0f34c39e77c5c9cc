import { periodText } from '../../cards/fills.ts';
import { PERIODS, pnlCard } from '../../cards/pnl.ts';
import { DAY } from '../../lib/time.ts';
import { readFills } from '../../trading/history.ts';
import { defineCommand } from '../command.ts';
import { parsePeriod, periodOptions, venueOf } from './period.ts';

export const pnl = defineCommand({
  name: 'pnl',
  description: 'history.command.pnl',
  examples: ['/pnl', '/pnl week'],
  access: 'trader',
  audience: 'owner',
  options: periodOptions,
  parse: parsePeriod,
  async run(context, period) {
    const { clock, t, user, venues } = context;
    const { days } = period;
    const now = clock();
    const venue = venueOf(venues, period);
    const readings = await readFills(context, user, now - (days ?? Math.max(...PERIODS)) * DAY, venue);
    const choices = PERIODS.map((each) => ({
      label: periodText(t, each),
      run: `/pnl ${each}d ${venue ?? ''}`,
      replace: true,
    }));
    return { ...pnlCard(context, readings, { days, now }), buttons: [choices] };
  },
});
