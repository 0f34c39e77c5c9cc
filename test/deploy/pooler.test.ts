import { expect, inject, onTestFinished, test } from 'vitest';
import { startPooler } from '../support/pooler.ts';
import { createDatabase } from '../support/postgres.ts';
import { runOutcry } from '../support/process.ts';

test('through PgBouncer with a single connection, two migrations at once succeed and an order fills', async () => {
  const pooler = await startPooler(inject('postgres').adminUrl, 1);
  onTestFinished(pooler.stop);
  const { pathname } = new URL(await createDatabase('template0'));
  const env = { DATABASE_URL: new URL(pathname, pooler.url).href, ENCRYPTION_KEY: '5e'.repeat(32) };

  const migrations = await Promise.all([runOutcry('migrate', { env }), runOutcry('migrate', { env })]);
  expect(migrations.map(({ code }) => code)).toEqual([0, 0]);
  expect(migrations.filter(({ stdout }) => stdout.includes('applied: 0'))).toHaveLength(1);

  expect((await runOutcry('chat', { env, input: '/buy BTC $100\nConfirm\n' })).stdout).toContain('Filled');
});
