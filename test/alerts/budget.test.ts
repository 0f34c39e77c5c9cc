import { expect, it } from 'vitest';
import { useWorld } from '../support/world.ts';
import { nextMinute, reads, SECOND } from './support.ts';

const world = useWorld({ env: { HYPERLIQUID_WEIGHT_PER_MINUTE: undefined } });

it('keeps within the usual budget when ticks come every 2 s, and gives each market its turn', async () => {
  const ann = world.person();
  const symbols = ['BTC', 'ETH', 'SOL', 'kPEPE', 'HYPE'];
  for (const symbol of symbols) await ann.say(`/alert ${symbol} above 900k`);
  await nextMinute(world);
  const from = world.hyperliquid.requests.length;
  for (let second = 0; second < 46; second += 2) {
    await world.tick();
    await world.skip(2 * SECOND);
  }
  expect(reads(world, 'metaAndAssetCtxs', from).length).toBeLessThanOrEqual(10);
  const turns = reads(world, 'candleSnapshot', from).map(({ body }) => JSON.parse(body).req.coin);
  expect(turns).toHaveLength(9);
  expect(new Set(turns.slice(0, 5))).toEqual(new Set(symbols));
  expect(new Set(turns.slice(5)).size).toBe(4);
});
