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
  /** Whom it is for, where jobs are taken in turns. */
  key?: string;
  data: object;
  /** Milliseconds from now. */
  delay?: number;
}

/** Durable jobs, each done at least once. */
export interface Queue {
  /** In the caller's transaction. */
  add(tx: Db, jobs: NewJob[]): Promise<void>;
  /** In one statement, the milliseconds until each queue has a job due. An empty queue is left out. */
  waits(queues: string[]): Promise<Map<string, number>>;
  take<Data>(queue: string, limit: number): Promise<Job<Data>[]>;
  /** Takes these very jobs. The caller sees to it that nobody else does. */
  lease(tx: Db, queue: string, ids: string[]): Promise<void>;
  /** Starts the lease afresh on those that are still held. */
  renew(queue: string, ids: string[]): Promise<void>;
  /** Gives jobs back, changed. Each keeps its place in the queue. */
  release(jobs: (NewJob & { id: string })[]): Promise<void>;
  /** Deletes them: a job may hold a platform's token, and nothing needs it afterwards. */
  finish(tx: Db, queue: string, ids: string[]): Promise<void>;
  /** Returns the jobs of workers that died, and drops those that nobody ever took. */
  maintain(): Promise<void>;
}

/** How long a worker may hold a job before it is taken for dead. */
export const LEASE_SECONDS = 20;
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
      const rows = jobs.map(({ queue, key, data, delay = 0 }) => ({
        name: queue,
        singletonKey: key,
        data,
        startAfter: String(delay / SECOND),
        expireInSeconds: LEASE_SECONDS,
        retryLimit: REDELIVERIES,
      }));
      await (await boss()).insert(rows, { db: within(tx) });
    },
    async waits(queues) {
      const rows = await pool<{ queue: string; seconds: string }[]>`
        select queue, extract(epoch from start_after - now()) as seconds
        from jsonb_array_elements_text(${JSON.stringify(queues)}::text::jsonb) as queue, lateral (
          select start_after from pgboss.job where name = queue and state < 'active' order by start_after limit 1
        ) as next`;
      return new Map(rows.map(({ queue, seconds }) => [queue, Number(seconds) * SECOND]));
    },
    async lease(tx, queue, ids) {
      await within(tx).executeSql(
        `update pgboss.job set state = 'active', started_on = now(),
           retry_count = retry_count + (state = 'retry')::int
         where name = $1 and id = any($2::uuid[]) and state < 'active'`,
        [queue, ids],
      );
    },
    async renew(queue, ids) {
      await pool`
        update pgboss.job set started_on = now() where name = ${queue} and id in ${pool(ids)} and state = 'active'`;
    },
    async release(jobs) {
      await pool`
        update pgboss.job set state = 'created', started_on = null, data = back.data, singleton_key = back.key,
          start_after = now() + coalesce(back.delay, 0) * interval '1 millisecond'
        from jsonb_to_recordset(${JSON.stringify(jobs)}::text::jsonb)
          as back (id uuid, queue text, key text, data jsonb, delay float)
        where name = back.queue and job.id = back.id`;
    },
    // pg-boss's own fetch serves policies that we do not use, and takes Postgres longer to plan than to run.
    take: <Data>(queue: string, limit: number) => pool<Job<Data>[]>`
      update pgboss.job set state = 'active', started_on = now(), retry_count = retry_count + (state = 'retry')::int
      where name = ${queue} and id = any(array(
        select id from pgboss.job where name = ${queue} and state < 'active' and start_after < now()
        order by created_on, id limit ${limit} for update skip locked
      ))
      returning id, data`,
    async finish(tx, queue, ids) {
      if (ids.length === 0) return;
      await within(tx).executeSql('delete from pgboss.job where name = $1 and id = any($2::uuid[])', [queue, ids]);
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
