import { afterEach, expect, test } from 'vitest';
import { type FakeGrvt, startFakeGrvt } from '../../fakes/grvt/index.ts';
import { newWallet } from '../../support/wallet.ts';
import { useWorld } from '../../support/world.ts';
import { openLink, register } from './register.ts';

const world = useWorld({ venues: { grvt: startFakeGrvt } });
const fake = () => world.venues.grvt as FakeGrvt;
const logins = () => fake().requests.filter(({ path }) => path.endsWith('/login')).length;
afterEach(() => fake().heal());

async function trader() {
  const person = world.person();
  const { id, apiKey } = await register(world, person, newWallet());
  return { ...person, apiKey, owner: id, executed: () => fake().executed.filter(({ owner }) => owner === id) };
}

test('linking names the field that is wrong, and can then be finished', async () => {
  const ann = world.person();
  const { address, finish } = await openLink(world, ann);
  const apiKey = fake().createKey('8123', address);
  const privateKey = `0x${'ab'.repeat(32)}`;
  for (const [key, id, field, words] of [
    ['nope', '8123', 'apiKey', 'did not accept'],
    [privateKey, '8123', 'apiKey', 'private key'],
    [fake().createKey('8123', address, { barsOurIp: true }), '8123', 'apiKey', 'IP list'],
    [apiKey, address, 'subAccountId', 'whole number'],
    [apiKey, '8124', 'subAccountId', 'not for this trading account'],
  ]) {
    expect(JSON.stringify(await finish(key, id))).toMatch(new RegExp(`(?=.*"${field}")(?=.*${words})`));
  }
  expect(JSON.stringify(fake().requests)).not.toContain(privateKey);
  expect(await finish(` ${apiKey}\n`, '８１２３')).toEqual({ ok: true });
  await world.idle();
  expect((await ann.say('/keys')).text).toMatch(/cannot check which ones you ticked[\s\S]*until your first order/);
});

test('one session serves until it ends, and neither it nor the API key is stored in the clear', async () => {
  const ann = await trader();
  const before = logins();
  await ann.confirm('/buy ETH $100');
  expect(logins()).toBe(before);
  const cookies = [...fake().state.sessions.keys()].map((cookie) => cookie.slice('gravity='.length));

  const card = await ann.say('/buy ETH $100');
  fake().state.sessions.clear();
  expect((await ann.press(card, 'Confirm')).text).toMatch(/Filled[\s\S]*Fee/);
  fake().state.sessions.clear();
  await ann.say('/buy ETH $100');
  expect([logins() - before, ann.executed().length]).toEqual([2, 2]);

  const kept = JSON.stringify([await world.sql`select * from legs`, await world.sql`select * from keys`, world.logs]);
  for (const secret of [ann.apiKey, ...cookies]) expect(kept).not.toContain(secret);
});

test('a wrong signer shows on the first order, and does not end the key', async () => {
  const ann = await trader();
  fake().state.keys.get(ann.apiKey).signer = newWallet().address.toLowerCase();
  expect((await ann.confirm('/buy ETH $100')).text).toContain('unauthorized signer');
  expect(await world.sql`select status from keys where owner = ${ann.owner}`).toEqual([{ status: 'active' }]);
});

test('a resting order is signed for 29 days, and one that went missing is never called not placed', async () => {
  const ann = await trader();
  await ann.confirm('/buy ETH $100 at 3400');
  const [{ extra }] = fake().state.exchange.accountOf(ann.owner).orders;
  expect((Number(extra.expiresAt) - world.clock()) / 86_400_000).toBeCloseTo(29, 2);

  fake().failNextWrite({ taken: false, failure: 'reset' });
  await ann.confirm('/buy ETH $100 at 3300');
  await world.skip(600_000);
  await world.tick();
  expect(ann.last().text).toContain('Checking');
});

test('a lost order is sent again as the same bytes, and runs once', async () => {
  const ann = await trader();
  fake().failNextWrite({ taken: true, failure: 'reset' });
  fake().hideLookUps(1000);
  await ann.confirm('/buy ETH $100');
  await world.skip(16_000).then(world.tick);
  fake().hideLookUps(0);
  await world.skip(60_000).then(world.tick);
  const sent = fake().requests.filter(({ write, body }) => write && body.includes(ann.owner));
  expect(sent.map(({ body }) => body)).toEqual([sent[0].body, sent[0].body]);
  expect(ann.executed()).toHaveLength(1);
  expect(ann.last().text).toContain('Filled');
});

test('only a known code is a refusal', async () => {
  const ann = await trader();
  fake().answerNextWrite({ status: 400, json: { code: 9999, message: 'Something new', status: 400 } });
  expect((await ann.confirm('/buy ETH $100')).text).toContain('Checking');
});

test('markets have their usual coins, funding is per hour, and candles run oldest first', async () => {
  const venue = await (await world.app.core()).services.venues.get('grvt');
  const markets = await venue.markets();
  expect(markets.map(({ base, multiplier = 1 }) => `${multiplier} ${base}`)).toEqual([
    '1 BTC',
    '1 ETH',
    '1000 PEPE',
    '1 KAITO',
  ]);
  expect(await venue.prices([markets[0]])).toMatchObject([{ hourlyFunding: '0.0000125', dayVolume: '1000000' }]);
  fake().setPrice('BTC', 98_000);
  const candles = await venue.candles(markets[0], '1h', world.clock() - 7_200_000);
  expect(candles.map(({ close }) => close)).toEqual(['97450', '97450', '98000']);
});

test('fills are paged, oldest first', async () => {
  const ann = await trader();
  await ann.confirm('/buy ETH $100');
  const account = fake().state.exchange.accountOf(ann.owner);
  account.fills = Array.from({ length: 1500 }, (_, id) => ({ ...account.fills[0], id, time: id }));
  const venue = await (await world.app.core()).services.venues.get('grvt');
  const fills = await venue.fills({ owner: ann.owner, signer: '', profile: {}, readSecret: ann.apiKey }, 100);
  expect(fills.map(({ time }) => time)).toEqual(account.fills.slice(100).map(({ time }) => time));
});
