import { expect, it } from 'vitest';
import { claim } from '../../src/trading/claim.ts';
import { execute } from '../../src/trading/execute.ts';
import { useWorld } from '../support/world.ts';

const world = useWorld();

it('sends nothing on a claim that Postgres lost in a crash, and the card can still be confirmed once', async () => {
  const { services } = await world.app.core();
  const ann = await world.trader();
  const card = await ann.say('/buy BTC $100');
  const [{ id }] = await world.sql`select id from orders where user_id = ${ann.id}`;

  const lost = await claim(services, { orderId: id, userId: ann.id, reply: { inGroup: false } });
  await world.sql`update orders set state = 'quoted', claimed_at = null, due_at = null, reply = null where id = ${id}`;
  await execute(services, lost);
  expect(world.hyperliquid.executed).toHaveLength(0);

  await ann.press(card, 'Confirm');
  expect(ann.last().text).toContain('Filled');
  expect(world.hyperliquid.executed).toHaveLength(1);
});

it('makes every commit after a claim wait for the disk again', async () => {
  const { db } = (await world.app.core()).services;
  await (await world.trader()).confirm('/buy BTC $100');

  const shown = await Promise.all(Array.from({ length: 10 }, () => db.execute('show synchronous_commit')));
  expect(shown.flat().map((row) => row.synchronous_commit)).toEqual(Array(10).fill('on'));
});
