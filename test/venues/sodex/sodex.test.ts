import { afterEach, expect, it } from 'vitest';
import { type FakeSodex, startFakeSodex } from '../../fakes/sodex/index.ts';
import { linkIn } from '../../support/person.ts';
import { completeLink, newWallet } from '../../support/wallet.ts';
import { useWorld } from '../../support/world.ts';

const world = useWorld({ venues: { sodex: startFakeSodex } });
const fake = () => world.venues.sodex as FakeSodex;
const quirks = () => fake().state.quirks;
const adapter = async () => (await world.app.core()).services.venues.get('sodex');
afterEach(() => fake().heal());

async function trader() {
  const person = world.person();
  const wallet = await world.connect(person, 'sodex');
  const owner = wallet.address.toLowerCase();
  const keysOn = (engine) => fake().state.keys[engine].filter((key) => key.owner === owner);
  return { ...person, wallet, owner, keysOn };
}

async function later(seconds: number) {
  await world.skip(seconds * 1000);
  await world.tick();
}

it('registers one key on both engines with withdrawal and transfer off, and drops it if that changes', async () => {
  const ann = await trader();
  expect([...ann.keysOn('spot'), ...ann.keysOn('perps')].map(({ permissions }) => permissions)).toEqual([14, 14]);
  ann.keysOn('perps')[0].permissions = 6;
  await world.sql`update keys set check_at = now() where user_id = ${ann.id}`;
  await later(1);
  expect(await world.sql`select 1 from keys where user_id = ${ann.id} and status = 'active'`).toHaveLength(0);
});

it.each([
  ['an engine shows no mask', { dropsMaskOn: ['perps'] }, true, 'so the bot will not use it'],
  ['an engine does not list the key', { skipsKeyOn: ['spot'] }, true, 'both spot and perps'],
  ['the wallet has no account', {}, false, 'Deposit first'],
])('refuses the link when %s', async (_, quirk, funded, message) => {
  const [ann, wallet] = [world.person(), newWallet()];
  if (funded) fake().fund(wallet.address);
  Object.assign(quirks(), quirk);
  const response = await completeLink(world.app.fetch, linkIn(await ann.say('/connect sodex')), wallet);
  expect(await response.text()).toContain(message);
  expect(await world.sql`select 1 from keys where user_id = ${ann.id}`).toHaveLength(0);
});

it('revokes on each engine from ValueChain when the route for both is refused', async () => {
  const ann = await trader();
  const url = linkIn(await ann.say('/disconnect sodex'));
  quirks().revokesPerEngineOnly = true;
  expect(await (await completeLink(world.app.fetch, url, ann.wallet)).text()).toContain('chain 138565');
  expect((await completeLink(world.app.fetch, url, ann.wallet, { chainId: 138565 })).ok).toBe(true);
  expect([...ann.keysOn('spot'), ...ann.keysOn('perps')]).toEqual([]);
});

it("does not count one engine's money for the other", async () => {
  const ann = await trader();
  const { spot, perps } = fake().state.engines;
  spot.controls.fund(ann.owner, '-9980');
  expect((await ann.say('/buy BTC/USDC $100')).text).toContain('you have $20.00 free');
  spot.controls.fund(ann.owner, '9980');
  perps.controls.fund(ann.owner, '-9995');
  expect((await ann.say('/buy BTC $1000')).text).toContain('you have $5.00 free');
});

it('reads refusals inside HTTP 200, and blames the key only if the list agrees', async () => {
  const ann = await trader();
  quirks().cancelOnly = ['SOSO/USDC'];
  expect((await ann.confirm('/buy SOSO/USDC $20')).text).toContain('takes only cancels');
  for (const [json, sentence] of [
    [{ code: 0, data: [{ code: -1, error: 'order rejected: MissingOraclePrice' }] }, 'no reference price'],
    [{ code: -1, error: 'API key not found' }, 'The venue refused: API key not found'],
    [{ code: -1, error: 'nonce is invalid' }, 'Checking'],
    [{ code: -1, error: 'upstream closed' }, 'Checking'],
  ]) {
    fake().answerNextWrite({ json });
    expect((await ann.confirm('/buy BTC/USDC $20')).text).toContain(sentence);
  }
});

it('keeps checking while history stalls and the position has moved', async () => {
  const ann = await trader();
  quirks().historyLag = 7_200_000;
  fake().failNextWrite({ taken: true, failure: 'reset' });
  await ann.confirm('/buy ETH $100');
  await later(6900);
  expect(ann.last().text).toContain('Checking');
  quirks().failingReads = 2;
  await later(301);
  expect(ann.last().text).toContain('Filled');
});

it("says not placed only once the engine's own clock has passed the nonce's window", async () => {
  const ann = await trader();
  fake().failNextWrite({ taken: false, failure: 'reset' });
  await ann.confirm('/buy ETH $100');
  quirks().blockLag = 200_000;
  await later(200);
  expect(ann.last().text).toContain('Checking');
  quirks().blockLag = 0;
  await later(16);
  expect(ann.last().text).toContain('Not placed');
});

it('keeps an isolated market isolated when leverage changes, and explains a locked one', async () => {
  const ann = await trader();
  const { engines, isolated } = fake().state;
  engines.perps.accountOf(ann.owner).leverage.set(engines.perps.listingOf('ETH'), 3);
  isolated.add(`${ann.owner}ETH`);
  expect((await ann.confirm('/long ETH $100 5x')).text).toContain('Filled');
  expect(isolated.has(`${ann.owner}ETH`)).toBe(true);
  expect((await ann.confirm('/long ETH $100 6x')).text).toContain('will not make that leverage change');
});

it('pages through fills without repeats, and reads candles, funding and the tape', async () => {
  const ann = await trader();
  await ann.confirm('/buy 1000PEPE $100');
  const { fills } = fake().state.engines.perps.accountOf(ann.owner);
  const [real] = fills;
  fills.unshift(...Array.from({ length: 1500 }, (_, id) => ({ ...real, id: id + 1e6, time: real.time - 1500 + id })));
  const venue = await adapter();
  expect(await venue.fills({ owner: ann.owner }, 0)).toHaveLength(1501);

  const pepe = (await venue.markets()).find(({ base }) => base === 'PEPE');
  expect(pepe.multiplier).toBe(1000);
  expect(await venue.prices([pepe])).toMatchObject([{ price: '0.0123', hourlyFunding: '0.0000125' }]);
  expect(await venue.trades(pepe)).toMatchObject([{ side: 'buy', price: '0.0123' }]);
  const [first, second] = await venue.candles(pepe, '1d', world.clock() - 3 * 86_400_000);
  expect(second.openTime - first.openTime).toBe(86_400_000);
});
