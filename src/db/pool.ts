import postgres from 'postgres';
import { SECOND } from '../lib/time.ts';

const SIZE = 10;
const IDLE_LIMIT = 20 * SECOND;
/** A server that vanishes without closing its sockets would otherwise hold a statement for a quarter of an hour. */
const STATEMENT_LIMIT = 30 * SECOND;
const TEXT_ARRAY_OID = 1009;

/** Runs one statement, after those that were given before it. */
export type Run = <T>(statement: (sql: postgres.Sql) => PromiseLike<T>) => Promise<T>;

export interface Pool {
  /** A client that never connects. Every connection shares its options, type parsers included. */
  template: postgres.Sql;
  /** Lends one connection for the length of `work`. If it breaks, every later statement on it fails. */
  lend<T>(work: (run: Run) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

interface Line {
  run: Run;
  isOpen(): boolean;
  close(graceSeconds?: number): Promise<void>;
  idleTimer?: NodeJS.Timeout;
}

/**
 * The driver's own pool reopens a broken connection in place. What is left of a transaction then runs outside it, or
 * writes to no socket and ends the process. So each connection here is a client of its own, and is never reopened.
 */
export function createPool(url: string): Pool {
  const template = postgres(url, {
    // A pooler in transaction mode cannot keep prepared statements. A connection that finds none turns this on.
    prepare: false,
    max: 1,
    max_lifetime: null,
    connect_timeout: 10,
    onnotice: () => {},
  });
  const idle: Line[] = [];
  const lent = new Set<Line>();
  const waiting: (() => void)[] = [];
  let free = SIZE;
  let closed = false;

  function take(): Line {
    if (closed) throw new Error('The database pool is closed.');
    const line = idle.pop() ?? openLine(template);
    clearTimeout(line.idleTimer);
    return line.isOpen() ? line : take();
  }

  async function useLine<T>(work: (run: Run) => Promise<T>): Promise<T> {
    const line = take();
    lent.add(line);
    try {
      return await work(line.run);
    } finally {
      lent.delete(line);
      if (line.isOpen()) {
        line.idleTimer = setTimeout(line.close, IDLE_LIMIT).unref();
        idle.push(line);
      }
    }
  }

  return {
    template,
    async lend(work) {
      if (free > 0) free--;
      else await new Promise<void>((resolve) => waiting.push(resolve));
      try {
        return await useLine(work);
      } finally {
        const next = waiting.shift();
        if (next) next();
        else free++;
      }
    },
    async close() {
      closed = true;
      await Promise.all([...idle, ...lent].map((line) => line.close(5)));
    },
  };
}

function openLine({ options }: postgres.Sql): Line {
  let isOpen = true;
  let isNew = true;
  let abort: ((error: Error) => void) | undefined;
  let previous: Promise<unknown> = Promise.resolve();

  const sql = postgres({
    ...options,
    // Asked once for the pool: if the connection breaks meanwhile, the driver leaves a rejection unhandled.
    fetch_types: !(TEXT_ARRAY_OID in options.parsers),
    onclose: () => drop('The connection to the database was lost.'),
  } as unknown as postgres.Options<Record<string, never>>);

  async function close(graceSeconds = 0): Promise<void> {
    if (!isOpen) return;
    isOpen = false;
    await sql.end({ timeout: graceSeconds });
  }

  function drop(reason: string): void {
    abort?.(new Error(reason));
    void close();
  }

  async function first<T>(statement: (sql: postgres.Sql) => PromiseLike<T>): Promise<T> {
    isNew = false;
    sql.options.prepare = await isDirect(sql);
    return statement(sql);
  }

  async function execute<T>(statement: (sql: postgres.Sql) => PromiseLike<T>): Promise<T> {
    if (!isOpen) throw new Error('The connection to the database is closed.');
    const timer = setTimeout(drop, STATEMENT_LIMIT, `The database did not answer within ${STATEMENT_LIMIT} ms.`);
    try {
      return await new Promise<T>((resolve, reject) => {
        abort = reject;
        (isNew ? first(statement) : statement(sql)).then(resolve, reject);
      });
    } catch (error) {
      if (!(error instanceof postgres.PostgresError) || error.severity !== 'ERROR') void close();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    isOpen: () => isOpen,
    close,
    run(statement) {
      const result = previous.then(() => execute(statement));
      previous = result.catch(() => {});
      return result;
    },
  };
}

/**
 * Whether one server process is this connection's alone. Postgres greets a client with that process's id. A pooler
 * that shares out processes has none to name, so it makes one up.
 */
async function isDirect(sql: postgres.Sql): Promise<boolean> {
  const rows = await sql`select pg_backend_pid() as pid`.simple();
  return rows[0]?.pid === rows.state.pid;
}
