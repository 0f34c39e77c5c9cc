import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import postgres from 'postgres';
import { freePort } from '../lib/free-port.ts';
import { keptSecret } from '../lib/kept-secret.ts';
import { SECOND } from '../lib/time.ts';
import { createCluster, runningPort, startCluster, stopCluster, USER } from './embedded-cluster.ts';

export interface Embedded {
  url: string;
  /** Stops the server, unless another process still uses it. */
  release(): Promise<void>;
}

/** Every process that uses the server shares this advisory lock, which Postgres takes back even after a `kill -9`. */
const IN_USE = 7_001;
const ATTEMPTS = 20;

/** Starts the Postgres that lives in `dataDir`, or joins it if it runs. `options` are the server's own flags. */
export async function startEmbedded(dataDir: string, options = ''): Promise<Embedded> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  const folder = resolve(dataDir, 'postgres');
  const password = keptSecret(join(dataDir, 'postgres.password'));
  if (!existsSync(folder)) await createCluster(folder, password);
  const urlAt = (port: number): string => `postgres://${USER}:${password}@127.0.0.1:${port}/postgres`;

  async function attach(preferredPort?: number): Promise<{ port: number; sql: postgres.Sql }> {
    let port = runningPort(folder);
    if (port === undefined) {
      port = preferredPort ?? (await freePort());
      await startCluster(folder, port, options);
    }
    const sql = postgres(urlAt(port), { max: 1, max_lifetime: null, connect_timeout: 5, onnotice: () => {} });
    try {
      await sql`select pg_advisory_lock_shared(${IN_USE})`;
      return { port, sql };
    } catch (error) {
      await sql.end({ timeout: 0 });
      throw error;
    }
  }

  // Another process may be starting or stopping the server at this very moment.
  let held = await retry(attach);
  const { port } = held;

  // If the server dies under us, bring it back on the port that our pools know.
  async function keepAlive(): Promise<void> {
    try {
      await held.sql`select pg_advisory_lock_shared(${IN_USE})`;
    } catch {
      await held.sql.end({ timeout: 0 });
      held = await attach(port).catch(() => held);
    }
  }
  let checking = Promise.resolve();
  const watch = setInterval(() => {
    checking = checking.then(keepAlive);
  }, 2 * SECOND).unref();

  return {
    url: urlAt(port),
    async release() {
      clearInterval(watch);
      await checking;
      if (await isLastUser(held.sql)) await stopCluster(folder);
      await held.sql.end({ timeout: 0 });
    },
  };
}

/** If so, it keeps the lock to itself, so that a newcomer waits for the stop and then starts the server anew. */
async function isLastUser(sql: postgres.Sql): Promise<boolean> {
  try {
    await sql`select pg_advisory_unlock_all()`;
    const [row] = await sql`select pg_try_advisory_lock(${IN_USE}) as alone`;
    return row?.alone === true;
  } catch {
    return false;
  }
}

async function retry<T>(work: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      await sleep(SECOND / 4);
    }
  }
}
