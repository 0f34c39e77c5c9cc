import { afterAll, expect, test } from 'vitest';
import { connect } from '../../src/db/connect.ts';
import { createLedger } from '../../src/db/ledger.ts';
import { createDatabase } from '../support/postgres.ts';

const url = await createDatabase();
const connections = [connect(url), connect(url)];
const [one, other] = connections.map(({ db }) => createLedger<{ count: number }>(db));
afterAll(() => Promise.all(connections.map((connection) => connection.close())));

const increment = (ledger, owner, watched = false) =>
  ledger.update(owner, ({ count } = { count: 0 }) => ({ next: { count: count + 1 }, watched, result: count }));

test('no update is lost when two instances race, from the very first write', async () => {
  for (const owner of ['a', 'b', 'c']) {
    expect(await one.read(owner)).toBeUndefined();
    const seen = await Promise.all(Array.from({ length: 20 }, (_, index) => increment(index % 2 ? one : other, owner)));
    expect(new Set(seen).size).toBe(20);
    expect(await other.read(owner)).toEqual({ count: 20 });
  }
});

test('a change that throws stores nothing', async () => {
  const failing = one.update('thrower', () => {
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  expect(await one.read('thrower')).toBeUndefined();
});

test('lists each watched document once, also while they are being changed', async () => {
  const owners = Array.from({ length: 130 }, (_, index) => `watched:${index}`);
  await Promise.all(owners.map((owner) => increment(one, owner, true)));
  await increment(one, 'idle');

  const listed = [];
  for await (const { owner } of one.watched()) {
    listed.push(owner);
    await increment(other, owner, owner === 'watched:7');
  }
  expect(listed.toSorted()).toEqual(owners.toSorted());

  const left = [];
  for await (const entry of one.watched()) left.push(entry);
  expect(left).toEqual([{ owner: 'watched:7', document: { count: 2 } }]);
});
