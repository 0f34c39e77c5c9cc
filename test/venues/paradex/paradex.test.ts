import { afterEach, expect, it } from 'vitest';
import { accountOf, type FakeParadex, startFakeParadex } from '../../fakes/paradex/index.ts';
import { newWallet } from '../../support/wallet.ts';
import { useWorld } from '../../support/world.ts';
import { linkParadex, paste } from './link.ts';

const DAY = 86_400_000;
const world = useWorld({ venues: { paradex: startFakeParadex } });
const fake = () => world.venues.paradex as FakeParadex;
const sent = (start: string) => fake().requests.filter(({ method, path }) => `${method} ${path}`.startsWith(start));
afterEach(() => fake().heal());

function funded() {
  const account = accountOf(newWallet());
  fake().fund(account);
  return { account, privateKey: fake().addSubkey(account) };
}

async function trader() {
  const [person, wallet] = [world.person(), newWallet()];
  await linkParadex(world, person, wallet);
  return { ...person, account: fake().state.exchange.accountOf(accountOf(wallet)) };
}

const mainKey = (account: string) => ({ privateKey: fake().exportMainKey(account) });

it.each([
  ['a main key', mainKey, {}, 'privateKey', 'it can withdraw'],
  ["another account's main key", () => mainKey(funded().account), {}, 'privateKey', 'it can withdraw'],
  ['a main key that only a login gives away', mainKey, { onboardingForgets: true }, 'privateKey', 'it can withdraw'],
  ['any key when that cannot be checked', () => ({}), { onboardingFails: true }, undefined, 'could not check'],
  ["a wallet's key", () => ({ privateKey: 'ab'.repeat(32) }), {}, 'privateKey', "wallet's private key"],
  ['words for a key', () => ({ privateKey: 'correct horse' }), {}, 'privateKey', 'Copy the whole key'],
  ["another account's subkey", () => ({ privateKey: funded().privateKey }), {}, 'privateKey', 'no such subkey'],
  ['an Ethereum address', () => ({ account: newWallet().address }), {}, 'account', 'Ethereum address'],
  ['an unknown address', () => ({ account: accountOf(newWallet()) }), {}, 'account', 'no account'],
])('refuses %s', async (_, change, quirks, field, message) => {
  const [ann, good] = [world.person(), funded()];
  Object.assign(fake().state.quirks, quirks);
  const answer = await paste(world, ann, { ...good, ...change(good.account) });
  expect([answer.error, answer.field]).toEqual([expect.stringContaining(message), field]);
  expect(await world.sql`select 1 from keys where user_id = ${ann.id}`).toHaveLength(0);
});

it('takes values in capitals, with leading zeros or without 0x', async () => {
  const { account, privateKey } = funded();
  const typed = { account: ` 0X0${account.slice(2).toUpperCase()}\n`, privateKey: privateKey.slice(2) };
  expect(await paste(world, world.person(), typed)).toEqual({ ok: true });
});

it('keeps a token for minutes, in memory alone, and replaces one that the venue has dropped', async () => {
  const ann = await trader();
  const logins = sent('POST /v1/auth').length;
  await ann.confirm('/buy ETH $100');
  expect(sent('POST /v1/auth')).toHaveLength(logins);
  expect(JSON.stringify([await world.sql`select * from legs`, world.logs])).not.toContain('jwt.');
  fake().state.tokens.clear();
  expect((await ann.say('/positions')).text).toContain('ETH long');
});

it('reports an order that was queued and then failed the risk check', async () => {
  const ann = await trader();
  const card = await ann.say('/buy ETH $1000');
  ann.account.cash = ann.account.cash.times(0);
  expect((await ann.press(card, 'Confirm')).text).toMatch(/Not placed[\s\S]*enough/i);
});

it('never sends an order twice, and calls none filled or absent while it is queued', async () => {
  const ann = await trader();
  const [card, before] = [await ann.say('/buy ETH $100'), sent('POST /v1/orders').length];
  fake().state.quirks.holdsQueue = true;
  fake().failNextWrite({ taken: true, failure: 'reset' });
  await ann.press(card, 'Confirm');
  for (const pause of [4000, 200_000]) {
    await world.skip(pause);
    await world.tick();
  }
  expect(ann.last().text).toContain('Checking');
  expect(sent('POST /v1/orders')).toHaveLength(before + 1);
});

it('does not call a cancel done while history does not show what became of its order', async () => {
  const ann = await trader();
  await ann.confirm('/buy 0.1 ETH at 3400');
  const card = await ann.say('/cancel all');
  fake().failNextWrite({ taken: true, failure: 'reset' });
  fake().hideLookUps(1000);
  expect((await ann.press(card, 'Confirm')).text).toContain('Checking');
  await world.skip(200_000);
  await world.tick();
  const [{ outcome }] = await world.sql`select outcome from legs where action ->> 'type' = 'cancel'`;
  expect(outcome).toMatchObject({ reason: 'orderGone' });
});

it('reads bundled coins, hourly funding, long candles, the tape and every page of fills', async () => {
  const { venues } = (await world.app.core()).services;
  const [venue, markets] = [await venues.get('paradex'), await venues.markets('paradex')];
  expect(markets).toMatchObject([
    { maxLeverage: 50, priceBand: '0.05' },
    {},
    { symbol: 'kPEPE', base: 'PEPE', multiplier: 1000 },
  ]);
  const [btc] = markets;
  expect(await venue.prices([btc])).toMatchObject([{ price: '97450', hourlyFunding: '0.0000125' }]);
  const candles = await venue.candles(btc, '1d', world.clock() - 2 * DAY);
  expect(candles.map(({ volume }) => volume)).toEqual(['24', '24', expect.any(String)]);

  const ann = await trader();
  for (let count = 0; count < 3; count++) await ann.confirm('/buy BTC $100');
  ann.account.fills[2].liquidation = true;
  expect((await venue.trades(btc)).map(({ liquidation }) => liquidation)).toEqual([false, false, true]);
  expect((await ann.say('/export')).text).toMatch(/Rows\W+3/);
});

it('says so when a week without upkeep has ended its login, and recovers at the next tick', async () => {
  const ann = await trader();
  await world.skip(8 * DAY);
  expect((await ann.say('/buy ETH $100')).text).toContain('login to Paradex ran out');
  await world.tick();
  expect((await ann.confirm('/buy ETH $100')).text).toContain('Filled');
});
