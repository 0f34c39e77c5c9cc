import { setTimeout as sleep } from 'node:timers/promises';
import { type Figure, median, ms } from '../rig/figure.ts';
import type { Stage } from '../rig/stage.ts';

const VENUE_DELAY = 100;
/** Longer than prices are cached, so that each card pays for its own. */
const PAUSE = 2100;

export async function card(stage: Stage): Promise<Figure[]> {
  const { venue, telegram, env } = await stage.fakes({ venue: VENUE_DELAY });
  const { url } = await stage.database(1);
  const { port } = await stage.start('function', { ...env, DATABASE_URL: url });
  const trader = telegram.person(port, 1);
  await trader.say('/buy BTC $100');

  const samples = [];
  for (let round = 0; round < (stage.quick ? 1 : 5); round++) {
    await sleep(PAUSE);
    venue.reads.length = 0;
    const { postedAt, shownAt } = await trader.say('/buy BTC $100');
    samples.push({ reads: venue.reads.length, waves: countWaves(venue.reads), time: shownAt - postedAt });
  }

  const most = (field: string) => Math.max(...samples.map((sample) => sample[field]));
  return [
    {
      name: `Command to card, warm, with ${VENUE_DELAY} ms to the venue`,
      result: `${most('reads')} reads in ${most('waves')} wave, ${ms(median(samples.map(({ time }) => time)))}`,
      target: 'One wave of parallel reads',
      met: most('waves') === 1,
    },
  ];
}

/** A read that starts only after the first of a wave was answered begins the next wave. */
function countWaves([first, ...later]: number[]): number {
  return first === undefined ? 0 : 1 + countWaves(later.filter((at) => at >= first + VENUE_DELAY - 1));
}
