import { getTableColumns, type SQL, sql, type Table } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';

export type RawRow = Record<string, unknown>;

/** For hand-written SQL that returns several tables at once: every column of `table`, named `<source>.<column>`. */
export const prefixed = (table: Table, source: string): SQL =>
  sql.raw(
    Object.keys(getTableColumns(table))
      .map((field) => `${source}.${toSnakeCase(field)} as "${source}.${toSnakeCase(field)}"`)
      .join(', '),
  );

/** A row of hand-written SQL, as the query builder would have returned it. */
export function readRow<T extends Table>(table: T, row: RawRow, source?: string): T['$inferSelect'] {
  return Object.fromEntries(
    Object.entries(getTableColumns(table)).map(([field, column]) => {
      const value = row[source ? `${source}.${toSnakeCase(field)}` : toSnakeCase(field)];
      return [field, value === null ? null : column.mapFromDriverValue(value)];
    }),
  );
}
