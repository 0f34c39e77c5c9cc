import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import postgres from 'postgres';
import type { TestProject } from 'vitest/node';
import { startEmbedded } from '../../src/db/embedded.ts';
import { migrate } from '../../src/db/migrate.ts';
import { startPooler } from './pooler.ts';

declare module 'vitest' {
  interface ProvidedContext {
    /** `url` is what tests connect to: the server itself, or PgBouncer when TEST_POOLER is set. */
    postgres: { adminUrl: string; url: string };
    scratch: string;
  }
}

/** One Postgres for the whole run, with a migrated database for `createDatabase` to copy. */
export default async function setup(project: TestProject) {
  const folder = mkdtempSync(join(tmpdir(), 'outcry-test-'));
  const server = await startEmbedded(folder, '-c fsync=off -c max_connections=300');
  let pooler;
  async function teardown() {
    await pooler?.stop();
    await server.release();
    rmSync(folder, { recursive: true, force: true });
  }

  try {
    const sql = postgres(server.url);
    await sql`create database migrated`;
    await sql.end();
    await migrate(new URL('/migrated', server.url).href);
    if (process.env.TEST_POOLER) pooler = await startPooler(server.url);
  } catch (error) {
    await teardown();
    throw error;
  }
  project.provide('postgres', { adminUrl: server.url, url: pooler?.url ?? server.url });
  project.provide('scratch', folder);
  return teardown;
}
