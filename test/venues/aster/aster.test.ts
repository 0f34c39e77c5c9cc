import { expect, it } from 'vitest';
import { accessOf, activeKeys } from '../../../src/keys/keys.ts';
import { type FakeAster, startFakeAster } from '../../fakes/aster/index.ts';
import { newWallet } from '../../support/wallet.ts';
import { useWorld } from '../../support/world.ts';
import { openLink, register } from './register.ts';

const DAY = 86_400_000;
const world = useWorld({ venues: { aster: startFakeAster } });
const fake = () => world.venues.aster as FakeAster;
const statusOf = async ({ id }) => (await world.sql`select status from keys where user_id = ${id}`)[0]?.status;

async function trader() {
  const [person, wallet] = [world.person(), newWallet()];
  return { ...person, owner: wallet.address.toLowerCase(), address: await register(world, person, wallet) };
}

it('names each thing that stands in the way of a link, and links once they are mended', async () => {
  const [ann, wallet] = [world.person(), newWallet()];
  const owner = wallet.address.toLowerCase();
  const { address, finish } = await openLink(world, ann, wallet);
  const said = async () => (await finish()).text();

  expect(await said()).toContain('does not list this API wallet');
  fake().approve(owner, address, { canWithdraw: true });
  expect(await said()).toContain('is allowed to withdraw');
  fake().approve(owner, address, { canPerpTrade: false });
  expect(await said()).toContain('not allowed to trade perps');
  fake().approve(owner, address);
  expect(await said()).toContain('first deposit');
  fake().fund(owner);
  fake().state.hedged.add(owner);
  expect(await said()).toContain('Hedge Mode');
  expect(await statusOf(ann)).toBeUndefined();

  fake().state.hedged.delete(owner);
  expect((await finish()).ok).toBe(true);
  await world.idle();
  fake().state.hedged.add(owner);
  expect((await ann.say('/buy ETH $100')).text).toContain('Hedge Mode');
});

it("links no address without that wallet's own signature", async () => {
  const [ann, wallet] = [world.person(), newWallet()];
  const { address, finish } = await openLink(world, ann, wallet);
  fake().fund(wallet.address);
  fake().approve(wallet.address, address);
  expect((await finish(newWallet())).ok).toBe(false);
  expect(await statusOf(ann)).toBeUndefined();
  expect((await finish()).ok).toBe(true);
});

it('stops using a key that is later allowed to withdraw', async () => {
  const ann = await trader();
  fake().approve(ann.owner, ann.address, { canWithdraw: true });
  await world.sql`update keys set check_at = now() - interval '1 minute' where user_id = ${ann.id}`;
  await world.tick();
  expect(await statusOf(ann)).toBe('disabled');
});

it('keeps the key after a refusal that its list of keys does not bear out, and takes no internal error for a refusal', async () => {
  const ann = await trader();
  for (const [code, msg, sentence] of [
    [-1000, 'Signature check failed', 'The venue refused: Signature check failed'],
    [-1000, 'No agent found', 'The venue refused: No agent found'],
    [-2015, 'Invalid API-key, IP, or permissions for action.', 'The venue refused: Invalid API-key'],
    [-1007, 'Timeout waiting for response from backend server.', 'Checking'],
    [-4225, 'Nonce Expired', 'Checking'],
  ]) {
    fake().answerNextWrite({ status: 400, json: { code, msg } });
    expect((await ann.confirm('/buy ETH $100')).text).toContain(sentence);
  }
  expect(await statusOf(ann)).toBe('active');
});

it('takes a 403 page for a rate limit, and -2015 for a revoked key once a second read agrees', async () => {
  const ann = await trader();
  fake().answerNextWrite({ status: 403, text: '<html>Forbidden</html>' });
  expect((await ann.confirm('/buy ETH $100')).text).toContain('too many requests');

  const card = await ann.say('/buy ETH $100');
  fake().revoke(ann.address);
  fake().answerNextWrite({
    status: 401,
    json: { code: -2015, msg: 'Invalid API-key, IP, or permissions for action.' },
  });
  await ann.press(card, 'Confirm');
  expect(await statusOf(ann)).not.toBe('active');
});

it('tightens stops and panics to fit the price band', async () => {
  const ann = await trader();
  await ann.confirm('/long 0.1 ETH sl 3000');
  await ann.confirm('/panic');
  const exits = fake().executed.filter(({ owner, side }) => owner === ann.owner && side === 'sell');
  expect(exits.map(({ price }) => price)).toEqual(['2955', '3447.5']);
  expect(fake().position(ann.owner, 'ETH')).toBe('0');
});

it('gathers fills across markets and weeks, and reads transfers, funding, candles and the tape', async () => {
  const ann = await trader();
  for (const line of ['/buy 1000PEPE $100', '/buy ETH $100', '/close ETH']) await ann.confirm(line);
  fake().state.exchange.accountOf(ann.owner).fills[1].time -= 20 * DAY;
  const { services } = await world.app.core();
  const venue = await services.venues.get('aster');
  const access = accessOf(services.vault, (await activeKeys(services, ann.id))[0]);

  expect(await venue.fills(access, world.clock() - 30 * DAY)).toMatchObject([
    { marketId: 'ETHUSDT', side: 'buy', fee: '0.0392' },
    { marketId: '1000PEPEUSDT' },
    { marketId: 'ETHUSDT', side: 'sell', realizedPnl: '-0.0028' },
  ]);
  expect(await venue.transfers(access, 0)).toMatchObject([{ amount: '10000' }]);
  const markets = await venue.markets();
  const funding = (await venue.prices(markets)).map(({ hourlyFunding }) => hourlyFunding);
  expect(funding).toEqual(['0.0000125', '0.0000125', '0.000025']);
  expect(await venue.candles(markets[2], '1d', world.clock() - 3 * DAY)).toHaveLength(4);
  expect(await venue.trades(markets[2])).toMatchObject([{ side: 'buy', price: '0.0123' }]);
});
