import { afterAll, beforeAll } from 'vitest';
import { DAY, HOUR } from '../../src/lib/time.ts';
import { type FakeSosovalue, startSosovalue } from '../fakes/sosovalue.ts';
import { startWorld, type World } from './world.ts';

export type ScoredWorld = World & { sosovalue: FakeSosovalue; scores(): Promise<Record<string, never>> };

/** A world with scores on, at 01:00 UTC on the next Wednesday, so that no test meets a midnight or a weekend. */
export function useScoredWorld(env: () => Promise<Record<string, string>> = async () => ({})): ScoredWorld {
  const world = {} as ScoredWorld;
  beforeAll(async () => {
    const sosovalue = await startSosovalue(() => world.clock());
    Object.assign(world, await startWorld({ env: { ...sosovalue.env, ...(await env()) } }), {
      sosovalue,
      /** From /api/scores, by symbol. */
      async scores() {
        const { scores } = await (await world.get('/api/scores')).json();
        return Object.fromEntries(scores.map((score) => [score.symbol, score]));
      },
    });
    const now = world.clock();
    await world.skip((((9 - new Date(now).getUTCDay()) % 7) + 1) * DAY - (now % DAY) + HOUR);
  });
  afterAll(async () => {
    await world.close();
    await world.sosovalue.close();
  });
  return world;
}
