import { sql } from 'drizzle-orm';
import { expect, inject, it, onTestFinished } from 'vitest';
import { connect } from '../../src/db/connect.ts';

const { adminUrl, url } = inject('postgres');

/** Runs that many different statements on one connection, and gives how many of them the server then holds. */
async function preparedOf(count: number, databaseUrl: string) {
  const { db, close } = connect(databaseUrl);
  onTestFinished(close);
  return db.transaction(async (tx) => {
    for (let n = 0; n < count; n++) await tx.execute(sql`select ${n}::int as ${sql.identifier(`sample ${n}`)}`);
    return (await tx.execute(sql`select from pg_prepared_statements where statement like '%"sample %'`)).length;
  });
}

it('prepares statements on a connection to Postgres itself, but not without end', async () => {
  expect(await preparedOf(3, adminUrl)).toBe(3);
  expect(await preparedOf(400, adminUrl)).toBeLessThanOrEqual(300);
});

it.runIf(url !== adminUrl)('prepares none behind a pooler', async () => {
  expect(await preparedOf(3, url)).toBe(0);
});
