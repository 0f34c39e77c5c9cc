import { type MigrationMeta, readMigrationFiles } from 'drizzle-orm/migrator';
import PgBoss from 'pg-boss';
import bossVersion from 'pg-boss/version.json' with { type: 'json' };
import postgres from 'postgres';
import { packagePath } from '../lib/package-path.ts';

const MIGRATING = 7_002;
const PLATFORMS = ['telegram', 'discord', 'terminal'];
const QUEUES = [...['receipts', 'notices'].flatMap((lane) => PLATFORMS.map((name) => `${lane}-${name}`)), 'webhooks'];

/**
 * Brings the database up to date and returns how many migrations that took. It is one transaction under one lock, so
 * it is safe through a pooler and beside another run; drizzle's own migrator takes no lock.
 */
export async function migrate(url: string): Promise<number> {
  const sql = postgres(url, { prepare: false, max: 1, connect_timeout: 10, onnotice: () => {} });
  try {
    return await sql.begin(async (tx) => {
      await tx`select pg_advisory_xact_lock(${MIGRATING})`;
      await tx`create schema if not exists drizzle`;
      await tx`create table if not exists drizzle.__drizzle_migrations
        (id serial primary key, hash text not null, created_at bigint)`;
      const pending = await pendingMigrations(tx);
      for (const { sql: statements, hash, folderMillis } of pending) {
        for (const statement of statements) await tx.unsafe(statement);
        await tx`insert into drizzle.__drizzle_migrations (hash, created_at) values (${hash}, ${folderMillis})`;
      }
      await migrateQueues(tx);
      return pending.length;
    });
  } finally {
    await sql.end({ timeout: 5 });
  }
}

export async function pendingMigrations(sql: postgres.ISql): Promise<MigrationMeta[]> {
  const all = readMigrationFiles({ migrationsFolder: packagePath('migrations') });
  if (!(await hasTable(sql, 'drizzle.__drizzle_migrations'))) return all;
  const [last] = await sql`select max(created_at) as at from drizzle.__drizzle_migrations`;
  return all.filter(({ folderMillis }) => folderMillis > Number(last?.at ?? 0));
}

async function migrateQueues(tx: postgres.ISql): Promise<void> {
  // pg-boss wraps each plan in a transaction of its own, which would end ours.
  const run = (plan: string): Promise<unknown> => tx.unsafe(plan.replace(/^\s*BEGIN;|COMMIT;\s*$/g, ''));
  if (!(await hasTable(tx, 'pgboss.version'))) await run(PgBoss.getConstructionPlans('pgboss'));
  const [installed] = await tx`select version from pgboss.version`;
  if (installed && installed.version < bossVersion.schema) {
    await run(PgBoss.getMigrationPlans('pgboss', installed.version));
  }
  for (const queue of QUEUES) await tx`select pgboss.create_queue(${queue}, '{"policy":"standard"}')`;
}

async function hasTable(sql: postgres.ISql, name: string): Promise<boolean> {
  const [row] = await sql`select to_regclass(${name}) is not null as found`;
  return row?.found === true;
}
