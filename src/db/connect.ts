import type { PgDatabase } from 'drizzle-orm/pg-core';
import { drizzle, type PostgresJsQueryResultHKT } from 'drizzle-orm/postgres-js';
import type postgres from 'postgres';
import { createPool, type Run } from './pool.ts';

/** The pool, or a transaction on it. */
export type Db = PgDatabase<PostgresJsQueryResultHKT>;

export interface Connection {
  db: Db;
  /** Offers tagged statements, `sql(list)`, `unsafe` and `begin`. A statement runs at once, so it is no fragment. */
  sql: postgres.Sql;
  close(): Promise<void>;
}

type Work<T> = (tx: postgres.Sql) => Promise<T>;

/** Connects on first use. */
export function connect(url: string): Connection {
  const { template, lend, close } = createPool(url);
  const sql = client(template, (statement) => lend((run) => run(statement)), {
    options: template.options,
    begin: <T>(work: Work<T>) => lend((run) => transact(template, run, work)),
  });
  return { db: drizzle(sql, { casing: 'snake_case' }), sql, close };
}

/** As much of the driver's interface as drizzle and the queue use. */
function client(template: postgres.Sql, run: Run, more: object): postgres.Sql {
  const tagged = (first: TemplateStringsArray, ...values: never[]): unknown =>
    first.raw ? run((sql) => sql(first, ...values)) : template(first, ...values);

  function unsafe(text: string, parameters?: never[]): Promise<unknown> {
    let asArrays = false;
    const rows = run<unknown>((sql) => {
      const query = sql.unsafe(text, parameters, { prepare: isWorthKeeping(sql, text, parameters) });
      return asArrays ? query.values() : query;
    });
    // A statement never starts in the turn in which it is made, so this comes in time.
    function values(): Promise<unknown> {
      asArrays = true;
      return rows;
    }
    return Object.assign(rows, { values });
  }

  return Object.assign(tagged, { unsafe }, more) as unknown as postgres.Sql;
}

/** Each length of a list makes another text, and a prepared one takes memory on both sides until the connection ends. */
const MOST_PREPARED = { statements: 300, parameters: 50 };
const prepared = new WeakMap<postgres.Sql, Set<string>>();

/** A prepared statement takes one round trip instead of two, and is not planned each time. */
function isWorthKeeping(connection: postgres.Sql, text: string, parameters: unknown[] = []): boolean {
  if (!connection.options.prepare || parameters.length > MOST_PREPARED.parameters) return false;
  const texts = prepared.get(connection) ?? new Set();
  if (texts.size < MOST_PREPARED.statements) prepared.set(connection, texts.add(text));
  return texts.has(text);
}

const OUTER = { start: 'begin', keep: 'commit', undo: 'rollback' };
const INNER = { start: 'savepoint nested', keep: 'release nested', undo: 'rollback to nested; release nested' };

async function transact<T>(template: postgres.Sql, run: Run, work: Work<T>, { start, keep, undo } = OUTER): Promise<T> {
  let ended = false;
  // Afterwards the connection is someone else's.
  const runInside: Run = (statement) =>
    ended ? Promise.reject(new Error('The transaction is over.')) : run(statement);
  const tx = client(template, runInside, {
    savepoint: <U>(inner: Work<U>) => transact(template, runInside, inner, INNER),
  });

  await run((sql) => sql.unsafe(start));
  try {
    const result = await work(tx);
    ended = true;
    const { command } = await run((sql) => sql.unsafe(keep));
    if (command === 'ROLLBACK') throw new Error('A statement failed, so the transaction was rolled back.');
    return result;
  } catch (error) {
    ended = true;
    // This fails only on a broken connection, whose transaction the server undoes by itself.
    await run((sql) => sql.unsafe(undo)).catch(() => {});
    throw error;
  }
}
