import { expect, it } from 'vitest';
import { MINUTE } from '../../src/lib/time.ts';
import { PLATFORMS, useWorld } from '../support/world.ts';

const world = useWorld();

/** Every table, in any schema, with a row that holds one of these. */
async function tablesWith(...traces: string[]) {
  const tables = await world.sql`
    select schemaname, tablename from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`;
  const found: string[] = [];
  for (const { schemaname, tablename } of tables) {
    const rows = await world.sql`
      select from ${world.sql(schemaname)}.${world.sql(tablename)} as r where r::text ~* ${traces.join('|')} limit 1`;
    if (rows.length > 0) found.push(tablename);
  }
  return found;
}

it.each(PLATFORMS)("leaves the user's id and wallet in no table, on %s", async (platform) => {
  const [ann, bob] = [await world.trader(platform, { userId: '918273645' }), await world.trader(platform)];
  await ann.confirm('/buy BTC $100');
  await ann.confirm('/buy BTC $100 on paper');
  await ann.confirm('/dca ETH $50 daily');
  await world.tick();
  await ann.say('/limits drawdown 10% order 9000');
  await ann.say('/connect hyperliquid');
  const { db, outbox } = (await world.app.core()).services;
  const to = { kind: 'user', id: ann.id } as never;
  await outbox.put(db, { name: 'plan-finished', lane: 'notices' }, [{ to, data: {}, delay: MINUTE }]);
  const question = await ann.say('/forget');
  await world.sql`insert into unreachable values (${ann.id}, '', now())`;
  expect(question.text).toMatch(/stays registered at Hyperliquid.*positions and open orders stay/s);
  const traces = [ann.userId, ann.owner.slice(2)];
  expect(await tablesWith(...traces)).toEqual(
    expect.arrayContaining(['keys', 'orders', 'plans', 'guards', 'cards', 'paper_accounts', 'unreachable', 'job']),
  );

  expect((await ann.press(question, 'Confirm')).text).toContain('are erased');
  await world.tick();
  expect(await tablesWith(...traces)).toEqual([]);
  expect(world.hyperliquid.position(ann.owner, 'BTC')).toBe('0.00102');
  expect((await bob.confirm('/buy BTC $100')).text).toContain('Filled');
});

it('erases nothing on Cancel, and asks again when the question is old', async () => {
  const ann = await world.trader();
  await ann.press(await ann.say('/forget'), 'Cancel');
  const question = await ann.say('/forget');
  await world.skip(6 * MINUTE);
  expect((await ann.press(question, 'Confirm')).text).toContain('Erase everything');
  expect(await tablesWith(ann.owner)).toContain('keys');
});

it('waits for an order in doubt', async () => {
  const ann = await world.trader();
  const question = await ann.say('/forget');
  world.hyperliquid.failNextWrite({ taken: false, failure: 'reset' });
  await ann.confirm('/buy BTC $100');
  expect((await ann.press(question, 'Confirm')).text).toContain('not known yet');
  await world.skip(3000);
  await world.tick();
  await ann.confirm('/forget');
  expect(await tablesWith(ann.owner)).toEqual([]);
});

it('warns of a stop that waits on a resting entry, and does not wait for it', async () => {
  const ann = await world.trader();
  await ann.confirm('/long ETH $100 at 3000 sl 2500');
  const question = await ann.say('/forget');
  expect(question.text).toContain('NEVER be placed');
  expect((await ann.press(question, 'Confirm')).text).toContain('are erased');
});

it('erases no key that still holds gas', async () => {
  const ann = await world.trader();
  const question = await ann.say('/forget');
  await world.sql`update keys set holds_gas = true where user_id = ${ann.id}`;
  expect((await ann.press(question, 'Confirm')).text).toContain('still holds gas');
  expect(await world.sql`select from keys where user_id = ${ann.id}`).toHaveLength(1);
});
