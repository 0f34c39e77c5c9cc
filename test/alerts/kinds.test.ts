import { expect, it, vi } from 'vitest';
import { useWorld } from '../support/world.ts';
import { HOUR, MINUTE, moveTo, nextMinute, resetAfterEach, rung, SECOND } from './support.ts';

const world = useWorld({ env: { PAPER_PRICES: 'simulated' } });
resetAfterEach(world);

async function later(span = SECOND) {
  await world.skip(span);
  expect(await world.tick()).toEqual([]);
}

it('fires on a move within its window, in its direction, and not on a slower one', async () => {
  const [quick, slow, falling] = [world.person(), world.person(), world.person()];
  await quick.say('/alert BTC 5% in 15m');
  await slow.say('/alert BTC 5% in 1h');
  await falling.say('/alert BTC down 5% in 1h');
  await moveTo(world, 100000);
  await later(30 * MINUTE);
  await moveTo(world, 103000);
  expect([quick, slow, falling].map((who) => rung(who).length)).toEqual([0, 1, 0]);
  expect(rung(slow)[0].text).toContain('It is +5.7%, at a price of 103,000.');
  await moveTo(world, 97450);
  expect([quick, slow, falling].map((who) => rung(who).length)).toEqual([1, 1, 1]);
});

it('catches a move that came and went between ticks, but not one from before it was set', async () => {
  const [ann, bob] = [world.person(), world.person()];
  await ann.say('/alert BTC up 5% in 5min');
  await nextMinute(world);
  for (const price of [103000, 97450]) world.hyperliquid.setPrice('BTC', price);
  await bob.say('/alert BTC up 5% in 5min');
  await later(HOUR);
  expect(rung(ann)[0].text).toContain('It reached +5.7%');
  expect(rung(bob)).toEqual([]);
});

it('repeats a move only after it has died down', async () => {
  const ann = world.person();
  await ann.say('/alert BTC 5% in 15min repeat 1min');
  await moveTo(world, 103000);
  for (const _ of [1, 2, 3, 4]) await later(5 * MINUTE);
  expect(rung(ann)).toHaveLength(1);
  await moveTo(world, 97450);
  expect(rung(ann)).toHaveLength(2);
});

it('fires on funding beyond a rate on either side, or on the side named', async () => {
  const [ann, bob] = [world.person(), world.person()];
  await ann.say('/alert ETH funding 0.01%');
  await bob.say('/alert ETH funding above 0.01%');
  await later();
  world.hyperliquid.setFunding('ETH', '-0.00012');
  await later();
  expect(rung(ann)[0].text).toContain('It is -0.012%');
  expect(rung(bob)).toEqual([]);
  expect((await bob.say('/alert BTC/USDC funding 0.01%')).text).toContain('no funding rate for BTC/USDC');
});

it('reports a large trade once, none from before it was set, and says that it samples', async () => {
  const ann = world.person();
  world.hyperliquid.printTrade('BTC', 'buy', '50');
  await world.skip(SECOND);
  expect((await ann.say('/alert BTC whale 1m repeat 1min')).text).toContain('only a sample');
  world.hyperliquid.printTrade('BTC', 'buy', '10');
  await later();
  expect(rung(ann)).toEqual([]);
  world.hyperliquid.printTrade('BTC', 'sell', '20');
  await later();
  await later(5 * MINUTE);
  expect(rung(ann)).toHaveLength(1);
  expect(rung(ann)[0].text).toMatch(/A sale of \$1,949,000 at 97,450.*only a sample/s);
});

it('reports only flagged trades as liquidations, and warns where none is flagged', async () => {
  const ann = world.person();
  expect((await ann.say('/alert ETH liquidation $10k')).text).toContain('will never fire');
  const venue = await (await world.app.core()).services.venues.get('hyperliquid');
  const trade = { time: world.clock(), side: 'sell' as const, price: '3500' };
  const tape = vi.spyOn(venue, 'trades').mockResolvedValue([
    { ...trade, id: '1', size: '100', liquidation: false },
    { ...trade, id: '2', size: '10', liquidation: true },
  ]);
  await later();
  tape.mockRestore();
  expect(rung(ann)[0].text).toContain('A sale of $35,000');
});

it('follows a wallet from when it is watched: opens, flips and closes, but not added size', async () => {
  const [whale, ann, bob] = [await world.trader(), world.person(), world.person('discord')];
  await ann.say(`/watch ${whale.wallet.address}`);
  await whale.confirm('/buy 0.01 BTC');
  await bob.say(`/watch ${whale.owner}`);
  await whale.confirm('/buy 0.01 BTC');
  await later();
  expect(rung(ann).map(({ text }) => text)).toEqual([expect.stringContaining('Opened a long of 0.01 BTC.')]);
  expect(rung(bob)).toEqual([]);

  await whale.confirm('/sell 0.05 BTC');
  await world.skip(MINUTE);
  await Promise.all([world.tick(), world.tick()]);
  await later(MINUTE);
  expect(rung(bob)).toHaveLength(1);
  expect(rung(bob)[0].text).toMatch(/Closed a long of 0\.02 BTC.*Opened a short of 0\.03 BTC/s);
  expect((await ann.say(`/watch ${whale.owner} on paper`)).text).toContain('cannot see other wallets');
});

it('keeps a watchlist with no repeats', async () => {
  const ann = world.person();
  await ann.say('/watch btc, eth');
  const card = await ann.say('/watch BTC hype spot');
  expect(card.text.match(/^\S+(?= \d)/gm)).toEqual(['BTC', 'ETH', 'HYPE/USDC']);
  expect((await ann.say('/watch SOL nonesuch')).text).toContain('no market called');
  await ann.press(card, 'Remove ETH');
  expect((await ann.say('/watchlist')).text).not.toMatch(/ETH|SOL/);
});
