import { setTimeout as sleep } from 'node:timers/promises';
import { type Figure, interleave, median, ms, percentile, times } from '../rig/figure.ts';
import type { Stage } from '../rig/stage.ts';

/** Enough that none of them meets the limit of 60 updates a minute. */
const TRADERS = 40;

export async function confirm(stage: Stage): Promise<Figure[]> {
  const { venue, telegram, env } = await stage.fakes();
  const { url } = await stage.database(TRADERS);
  const bots = [await stage.start('server', { ...env, DATABASE_URL: url }), await stage.start('baseline', env)];

  const samplers = bots.map(({ port }) => async (round: number) => {
    const trader = telegram.person(port, 1 + (round % TRADERS));
    const card = await trader.say('/buy BTC $100');
    // What a bot does after its answer must not fall into the next sample.
    await sleep(5);
    const { postedAt } = await trader.confirm(card);
    await sleep(5);
    return venue.lastOrderAt - postedAt;
  });
  const size = stage.quick ? { warmUp: 40, rounds: 60 } : { warmUp: 200, rounds: 400 };
  const [ours, bare] = await interleave(size, ...samplers);

  const ratio = median(ours) / median(bare);
  const spread = (samples: number[]) => `${ms(median(samples))} (p95 ${ms(percentile(samples, 0.95))})`;
  return [
    {
      name: 'Confirm posted to signed order at the venue, median',
      result: `${spread(ours)}; baseline ${spread(bare)}: ${times(ratio)}`,
      target: 'At most 1.5x the baseline',
      met: ratio <= 1.5,
    },
  ];
}
