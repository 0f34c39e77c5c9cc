import { expect, it } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../src/lib/time.ts';
import { dateOf } from '../../src/signals/calendar.ts';
import { COINS } from '../../src/signals/coins.ts';
import { knownAt } from '../../src/signals/inputs.ts';
import { useScoredWorld } from '../support/scores.ts';

const world = useScoredWorld();

/** What a tick asks SoSoValue for, some time later. */
async function askedAfter(span) {
  await world.skip(span);
  const before = world.sosovalue.requests.length;
  expect(await world.tick()).toEqual([]);
  return world.sosovalue.requests
    .slice(before)
    .map(({ path }) => /symbol=(\w+)/.exec(path)?.[1] ?? path.split(/[/?]/)[3]);
}

it('says that there are no scores yet, without asking the API', async () => {
  expect((await world.person().say('/score BTC')).text).toContain('No scores yet');
  expect((await world.scores()).BTC.score).toBeNull();
  expect(world.sosovalue.requests).toEqual([]);
});

it('fetches flows first, stops at a 429, and resumes there', async () => {
  world.sosovalue.state.limit = 3;
  expect(await askedAfter(0)).toEqual(['BTC', 'ETH', 'SOL', 'XRP']);
  expect((await world.scores()).SOL).toMatchObject({ direction: null, confidence: 'low' });

  world.sosovalue.state.limit = 20;
  expect(await askedAfter(MINUTE)).toEqual([
    ...COINS.slice(3),
    'macro',
    'news',
    'analyses',
    ...Array(6).fill('btc-treasuries'),
  ]);
  expect((await world.scores()).SOL).toMatchObject({ direction: 'STRONG_BUY', confidence: 'normal' });
  expect(await askedAfter(MINUTE)).toEqual([]);
});

it('keeps within 20 calls a minute when ticks overlap, and stores nothing twice', async () => {
  const stored = () => world.sql`select count(*) from score_inputs where feed <> 'news'`;
  const [before, asked] = [await stored(), world.sosovalue.requests.length];
  await world.skip(7 * HOUR);
  await Promise.all([world.tick(), world.tick(), world.tick()]);
  expect(world.sosovalue.requests.length - asked).toBe(19);
  expect(world.sosovalue.state.limited).toBe(1);
  expect(await stored()).toEqual(before);
});

it('keeps what was known before a revision, and skips an unsettled day and a repeated one', async () => {
  const [then, yesterday] = [world.clock(), dateOf(world.clock() - DAY)];
  const data = [
    { date: dateOf(then), total_net_inflow: null },
    { date: yesterday, total_net_inflow: '-7000000', total_net_assets: null },
    { date: yesterday, total_net_inflow: '1' },
  ];
  world.sosovalue.state.overrides = { '/etfs/summary-history?symbol=BTC': { json: { code: 0, data } } };
  await askedAfter(HOUR);

  expect((await world.scores()).BTC.sources[0]).toMatchObject({
    name: 'etf',
    figure: '-7000000',
    date: yesterday,
    weight: 40,
  });
  const { db } = (await world.app.core()).services;
  expect((await knownAt(db, then, 'etf:BTC')).at(-1).value.flow).toBe('220000000');
});

it('carries on past a feed that fails, and tells the operator of a bad key without showing it', async () => {
  world.sosovalue.state.overrides = { '/etfs/summary-history?symbol=BTC': { text: '<html>' } };
  expect(await askedAfter(HOUR)).toEqual([...COINS, 'news']);
  world.sosovalue.state.overrides = {
    '/': { status: 401, json: { code: 400101, message: world.env.SOSOVALUE_API_KEY } },
  };
  expect(await askedAfter(HOUR)).toEqual(['BTC']);
  expect(world.logs.join()).toContain('SoSoValue does not accept SOSOVALUE_API_KEY');
  expect(world.logs.join()).not.toContain(world.env.SOSOVALUE_API_KEY);
});

it("fades to no score in a long outage, and leaves each day's record as it was", async () => {
  const [date, { score }] = [dateOf(world.clock()), (await world.scores()).SOL];
  await world.sosovalue.setDown('refuse');
  await askedAfter(14 * DAY);
  expect((await (await world.get('/api/scores/sol/history')).json()).history).toMatchObject([
    { date, score, digest: expect.stringMatching(/^0x[\da-f]{64}$/) },
    { date: dateOf(world.clock()), score: null, direction: null, digest: null },
  ]);
});
