import { afterEach, expect, it } from 'vitest';
import { TESTNET as chainId, type FakeNado, startFakeNado } from '../../fakes/nado/index.ts';
import { linkIn } from '../../support/person.ts';
import { completeLink, newWallet, postStep } from '../../support/wallet.ts';
import { useWorld } from '../../support/world.ts';

const world = useWorld({ venues: { nado: startFakeNado } });
const fake = () => world.venues.nado as FakeNado;
afterEach(() => fake().heal());

async function trader() {
  const person = world.person();
  const wallet = await world.connect(person, 'nado', newWallet(), { chainId });
  return { ...person, wallet, owner: wallet.address.toLowerCase() };
}

async function prepare(person, { address }, subaccount = '') {
  const url = linkIn(await person.say('/connect nado'));
  return (await postStep(world.app.fetch, url, 'prepare', { address, chainId, options: { subaccount } })).json();
}

async function later(seconds: number) {
  await world.skip(seconds * 1000);
  await world.tick();
}

it("says in /keys that the key can withdraw to the owner's wallet", async () => {
  expect((await (await trader()).say('/keys')).text).toMatch(/Can:[\s\S]*Withdraw to your own wallet/);
});

it("warns before taking another key's slot, and leaves both working on two subaccounts", async () => {
  const [ann, twin] = [await trader(), world.person('discord')];
  fake().fund(`${ann.owner}/bot`);
  expect(await prepare(twin, ann.wallet)).toMatchObject({
    warnings: [expect.stringContaining('room for only one'), expect.stringContaining('another subaccount')],
    copy: [{ value: 'bot' }],
  });
  await world.connect(twin, 'nado', ann.wallet, { chainId, options: { subaccount: ' ｂｏｔ ' } });
  for (const person of [ann, twin]) expect((await person.confirm('/buy ETH $100')).text).toContain('Filled');
  expect(fake().position(`${ann.owner}/bot`, 'ETH')).toBe('0.028');

  const renewal = await prepare(twin, ann.wallet);
  expect([renewal.warnings, renewal.sign[0].typedData.message.sender]).toEqual([
    [],
    `${ann.owner}626f74${'0'.repeat(18)}`,
  ]);
});

it.each([
  ['thirteen_long', 'at most 12'],
  ['unfunded', 'Deposit first'],
])('names the field for the subaccount %s', async (name, message) => {
  const answer = await prepare(world.person(), newWallet(), name);
  expect(answer).toEqual({ error: expect.stringContaining(message), field: 'subaccount' });
});

it('shows the entry price from the archive, and the liquidation price from the maintenance health', async () => {
  const ann = await trader();
  await ann.confirm('/short 1 ETH');
  fake().setPrice('ETH', 3400);
  const venue = await (await world.app.core()).services.venues.get('nado');
  const { positions } = await venue.account({ owner: ann.owner, profile: { subaccount: 'default' } });
  fake().setPrice('ETH', 3500);
  expect(positions).toMatchObject([{ size: '-1', entryPrice: '3499.9', unrealizedPnl: '99.9' }]);
  // The fake's health is the equity of 10,098.68 less 170, and a short weighs 1.05.
  expect(Number(positions[0].liquidationPrice)).toBeCloseTo(3400 + 9928.68 / 1.05, 1);
});

it('tells of the stops that a renewal ends', async () => {
  const ann = await trader();
  await ann.confirm('/long 0.5 ETH sl 3000');
  await world.connect(ann, 'nado', ann.wallet, { chainId });
  await later(1);
  expect(ann.last().text).toMatch(/ETH[\s\S]*3,?000/);
  expect((await ann.say('/orders')).text).toContain('You have no open order.');
});

it('asks the wallet to revoke where the key may not remove itself', async () => {
  const ann = await trader();
  fake().state.quirks.onlyOwnerLinks = true;
  const response = await completeLink(world.app.fetch, linkIn(await ann.say('/disconnect nado')), ann.wallet, {
    chainId,
  });
  expect(await response.json()).toEqual({ ok: true });
  expect(Number(fake().state.signers.get(ann.owner))).toBe(0);
});

it('keeps checking, and sends nothing again, for as long as the archive trails the engine', async () => {
  const ann = await trader();
  const card = await ann.say('/buy ETH $100');
  const writes = () => fake().requests.filter(({ write }) => write).length;
  const before = writes();
  fake().state.quirks.archiveStopsAt = world.clock();
  fake().failNextWrite({ taken: true, failure: 'reset' });
  await ann.press(card, 'Confirm');
  for (const seconds of [4, 200]) await later(seconds);
  expect([ann.last().text, writes()]).toEqual([expect.stringContaining('Checking'), before + 1]);
  await fake().heal();
  await later(200);
  expect(ann.client.seen().some(({ text }) => text.includes('Filled'))).toBe(true);
});

it('finds a stop whose answer was lost, and keeps a key that still holds the slot', async () => {
  const ann = await trader();
  await ann.confirm('/long 0.5 ETH');
  fake().failNextWrite({ taken: true, failure: '502' });
  await ann.confirm('/sl ETH 3000');
  expect(ann.last().text).not.toContain('Checking');
  expect(fake().executed.filter(({ owner, type }) => owner === ann.owner && type === 'trigger')).toHaveLength(1);

  fake().answerNextWrite({ json: { status: 'failure', error_code: 2028, error: 'Wrong signer.' } });
  expect((await ann.confirm('/buy ETH $100')).text).toContain('Wrong signer.');
  expect((await ann.confirm('/buy ETH $100')).text).toContain('Filled');
});

it('reads candles oldest first, and fills past the first page', async () => {
  const ann = await trader();
  await ann.confirm('/buy BTC $100');
  const { fills } = fake().state.exchange.accountOf(ann.owner);
  fills.push(...Array.from({ length: 120 }, (_, index) => ({ ...fills[0], id: 10_000 + index })));
  expect((await ann.say('/export')).text).toMatch(/Rows\W+121/);

  const venue = await (await world.app.core()).services.venues.get('nado');
  const [first, second] = await venue.candles({ id: '2' }, '1h', world.clock() - 7_200_000);
  expect([second.openTime - first.openTime, first.close]).toEqual([3_600_000, '97450']);
});

it("never signs a waiting stop with the key of the wallet's other subaccount", async () => {
  const ann = await trader();
  fake().setPrice('ETH', 3500);
  await ann.confirm('/long 0.1 ETH at 3400 sl 3000');
  fake().fund(`${ann.owner}/bot`);
  await world.connect(ann, 'nado', ann.wallet, { chainId, options: { subaccount: 'bot' } });
  fake().setPrice('ETH', 3390);
  await later(16);
  expect(ann.client.seen().some(({ text }) => text.includes('UNPROTECTED'))).toBe(true);
  expect(fake().executed.filter(({ owner, type }) => owner.startsWith(ann.owner) && type === 'trigger')).toEqual([]);
});
