import type { PgDatabase } from 'drizzle-orm/pg-core';
import { drizzle, type PostgresJsQueryResultHKT } from 'drizzle-orm/postgres-js';
import postgres from 'postgres';

/** The pool, or a transaction on it. */
export type Db = PgDatabase<PostgresJsQueryResultHKT>;

export interface Connection {
  db: Db;
  sql: postgres.Sql;
  close(): Promise<void>;
}

/** Connects on first use. */
export function connect(url: string): Connection {
  // A pooler in transaction mode cannot keep prepared statements.
  const sql = postgres(url, { prepare: false, max: 10, idle_timeout: 20, connect_timeout: 10, onnotice: () => {} });
  return { db: drizzle(sql, { casing: 'snake_case' }), sql, close: () => sql.end({ timeout: 5 }) };
}
