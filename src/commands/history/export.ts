import { exportCard } from '../../cards/fills.ts';
import { DAY } from '../../lib/time.ts';
import { readFills } from '../../trading/history.ts';
import { defineCommand } from '../command.ts';
import { parsePeriod, periodOptions, venueOf } from './period.ts';

const DEFAULT_DAYS = 90;

export const exportFills = defineCommand({
  name: 'export',
  description: 'history.command.export',
  examples: ['/export', '/export 7d on paper'],
  access: 'trader',
  audience: 'owner',
  options: periodOptions,
  parse: parsePeriod,
  async run(context, period) {
    const { days = DEFAULT_DAYS } = period;
    const now = context.clock();
    const readings = await readFills(context, context.user, now - days * DAY, venueOf(context.venues, period));
    return exportCard(context, readings, { days, now });
  },
});
