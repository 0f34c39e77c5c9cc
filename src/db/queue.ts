import type PgBoss from 'pg-boss';
import type postgres from 'postgres';
import { lazy } from '../lib/lazy.ts';
import { SECOND } from '../lib/time.ts';
import type { Db } from './connect.ts';

export interface Job<Data> {
  id: string;
  data: Data;
}

export interface NewJob {
  queue: string;
  data: object;
  /** Milliseconds from now. */
  delay?: number;
}

/** Durable jobs, each done at least once. */
export interface Queue {
  /** In the caller's transaction. */
  add(tx: Db, jobs: NewJob[]): Promise<void>;
  take<Data>(queue: string, limit: number): Promise<Job<Data>[]>;
  /** Deletes them: a job may hold a platform's token, and nothing needs it afterwards. */
  finish(tx: Db, queue: string, ids: string[]): Promise<void>;
  /** Returns the jobs of workers that died, and drops those that nobody ever took. */
  maintain(): Promise<void>;
}

/** How long a worker may hold a job before it is taken for dead. */
const LEASE_SECONDS = 20;
const REDELIVERIES = 10;

/** pg-boss over the project's own pool. It loads on first use, which is after an order has left. */
export function createQueue(pool: postgres.Sql): Queue {
  const boss = lazy(async () => {
    const { default: Boss } = await import('pg-boss');
    const db = { executeSql: (text: string, values?: unknown[]) => onPool(pool, text, values) };
    return new Boss({ db, migrate: false, supervise: false, schedule: false });
  });

  return {
    async add(tx, jobs) {
      if (jobs.length === 0) return;
      const rows = jobs.map(({ queue, data, delay = 0 }) => ({
        name: queue,
        data,
        startAfter: String(delay / SECOND),
        expireInSeconds: LEASE_SECONDS,
        retryLimit: REDELIVERIES,
      }));
      await (await boss()).insert(rows, { db: within(tx) });
    },
    take: async (queue, limit) => (await boss()).fetch(queue, { batchSize: limit }),
    async finish(tx, queue, ids) {
      if (ids.length > 0) await (await boss()).deleteJob(queue, ids, { db: within(tx) });
    },
    async maintain() {
      await (await boss()).maintain();
    },
  };
}

async function run(client: postgres.Sql, text: string, values: unknown[] = []): Promise<{ rows: unknown[] }> {
  const rows = await client.unsafe(text, values.map((value) => value ?? null) as postgres.ParameterOrJSON<never>[]);
  return { rows: rows.flat() };
}

/** The pool refuses a bare BEGIN, so pg-boss's own transactions are run as the driver's. */
function onPool(pool: postgres.Sql, text: string, values?: unknown[]): Promise<{ rows: unknown[] }> {
  const body = /^\s*BEGIN;(.*)COMMIT;\s*$/s.exec(text)?.[1];
  return body ? pool.begin((tx) => run(tx as unknown as postgres.Sql, body)) : run(pool, text, values);
}

function within(tx: Db): PgBoss.Db {
  const { client } = tx._.session as unknown as { client: postgres.Sql };
  return { executeSql: (text, values) => run(client, text, values) };
}
