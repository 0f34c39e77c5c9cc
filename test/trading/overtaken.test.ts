import { expect, it, onTestFinished, vi } from 'vitest';
import { settleProven } from '../../src/trading/legs.ts';
import { loadOrder } from '../../src/trading/orders.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();

/** The bot's next call to Discord waits on its way. Once released it arrives, and its answer is lost. */
function holdNextCall() {
  const send = fetch;
  const spy = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => spy.mockRestore());
  return new Promise<() => void>((held) => {
    spy.mockImplementationOnce(async (...call) => {
      await new Promise<void>((release) => held(release));
      await send(...call);
      throw new TypeError('fetch failed');
    });
  });
}

it('keeps the fill of a resting order when a slower worker reports that it still rests', async () => {
  const { db } = (await world.app.core()).services;
  const ann = await world.trader();
  await ann.confirm('/long ETH 0.01 ETH at 3400 sl 3000');
  const [{ id }] = await world.sql`select id from orders where user_id = ${ann.id}`;
  const [resting] = (await loadOrder(db, id)).legs;

  world.hyperliquid.setPrice('ETH', 3390);
  world.telegram.down();
  await world.skip(3000);
  await world.tick();
  await settleProven(db, resting, resting.outcome);

  world.telegram.up();
  await world.skip(3000);
  await world.tick();
  expect(ann.last().text).toContain('Filled · bought 0.01 ETH');
});

it('puts the final receipt back when a late "checking" covered it and its sender got no answer', async () => {
  const core = await world.app.core();
  const { hyperliquid } = world;
  const ann = await world.trader('discord');
  const card = await ann.say('/buy BTC $100');
  hyperliquid.failNextWrite({ taken: true, failure: '502' });
  hyperliquid.hideLookUps(1);
  const held = holdNextCall();
  await ann.client.press(card, 'Confirm');
  const release = await held;

  await world.skip(3000);
  await core.tick();
  expect(ann.last().text).toContain('Filled');
  release();
  await world.idle();

  await world.skip(16_000);
  await world.tick();
  expect(ann.last().text).toContain('Filled');
  expect(ann.client.seen().filter(({ text }) => text.includes('Filled'))).toHaveLength(1);
});
