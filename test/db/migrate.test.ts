import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../../src/db/connect.ts';
import { migrate, pendingMigrations } from '../../src/db/migrate.ts';
import { createDatabase } from '../support/postgres.ts';

test('of four migrations at once, one does the work and none fails', async () => {
  const url = await createDatabase('template0');
  const { sql, close } = connect(url);
  onTestFinished(close);
  const { length } = await pendingMigrations(sql);
  expect(length).toBeGreaterThan(0);

  const applied = await Promise.all([1, 2, 3, 4].map(() => migrate(url)));

  expect(applied.sort()).toEqual([0, 0, 0, length]);
  expect(await pendingMigrations(sql)).toEqual([]);
  expect(await sql`select from users`).toHaveLength(0);
  expect((await sql`select name from pgboss.queue`).map(({ name }) => name)).toEqual(
    expect.arrayContaining(['receipts-telegram', 'notices-discord', 'receipts-terminal', 'webhooks']),
  );
});
