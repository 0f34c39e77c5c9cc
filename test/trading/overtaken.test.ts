import { expect, it } from 'vitest';
import { settleProven } from '../../src/trading/legs.ts';
import { loadOrder } from '../../src/trading/orders.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();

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
