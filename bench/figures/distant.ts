import { setTimeout as sleep } from 'node:timers/promises';
import { startPooler } from '../../test/support/pooler.ts';
import { type Figure, median, ms } from '../rig/figure.ts';
import { startProxy } from '../rig/proxy.ts';
import type { Stage } from '../rig/stage.ts';

const ROUND_TRIP = 20;
const WARM_UP = 2;

export async function distant(stage: Stage): Promise<Figure[]> {
  const { url } = await stage.database(1);
  const figures = [await measure(stage, url, `The same with ${ROUND_TRIP} ms to Postgres and to the chat API`)];
  const pooler = await startPooler(url).catch(() => console.error('Without pgbouncer, the pooler is left out.'));
  if (!pooler) return figures;
  stage.own({ close: pooler.stop });
  return [...figures, await measure(stage, pooler.url, 'The same through PgBouncer in transaction mode')];
}

async function measure(stage: Stage, databaseUrl: string, name: string): Promise<Figure> {
  const { venue, telegram, env } = await stage.fakes({ chat: ROUND_TRIP });
  const proxy = stage.own(await startProxy(databaseUrl, ROUND_TRIP));
  const { port } = await stage.start('function', { ...env, DATABASE_URL: proxy.url });
  const trader = telegram.person(port, 1);

  const samples = [];
  for (let round = 0; round < WARM_UP + (stage.quick ? 3 : 9); round++) {
    const card = await trader.say('/buy BTC $100');
    // The look at the queues that follows every update.
    await sleep(6 * ROUND_TRIP);
    proxy.statements = proxy.roundTrips = telegram.calls = 0;
    let counts: object;
    venue.onOrder = () => {
      counts = { statements: proxy.statements, roundTrips: proxy.roundTrips, chatCalls: telegram.calls };
    };
    const { postedAt } = await trader.confirm(card);
    if (round >= WARM_UP) samples.push({ ...counts, time: venue.lastOrderAt - postedAt });
  }

  const of = (field: string) => samples.map((sample) => sample[field]);
  const [statements, chatCalls] = [Math.max(...of('statements')), Math.max(...of('chatCalls'))];
  return {
    name,
    result: `${statements} statements in ${median(of('roundTrips'))} round trips, ${chatCalls} chat calls, ${ms(median(of('time')))}`,
    target: 'At most 3 statements and no chat call',
    met: statements <= 3 && chatCalls === 0,
  };
}
