import { type Column, getTableColumns, type SQL, sql, type Table } from 'drizzle-orm';
import { toSnakeCase } from 'drizzle-orm/casing';

export type RawRow = Record<string, unknown>;

type Field = { field: string; name: string; column: Column };

const known = new WeakMap<Table, Field[]>();

/** Worked out once for each table, since this is on the way from Confirm to the venue. */
function fieldsOf(table: Table): Field[] {
  const fields =
    known.get(table) ??
    Object.entries(getTableColumns(table)).map(([field, column]) => ({ field, name: toSnakeCase(field), column }));
  known.set(table, fields);
  return fields;
}

/** For hand-written SQL that returns several tables at once: every column of `table`, named `<source>.<column>`. */
export const prefixed = (table: Table, source: string): SQL =>
  sql.raw(
    fieldsOf(table)
      .map(({ name }) => `${source}.${name} as "${source}.${name}"`)
      .join(', '),
  );

/** A row of hand-written SQL, as the query builder would have returned it. */
export function readRow<T extends Table>(table: T, row: RawRow, source?: string): T['$inferSelect'] {
  return Object.fromEntries(
    fieldsOf(table).map(({ field, name, column }) => {
      const value = row[source ? `${source}.${name}` : name];
      return [field, value === null ? null : column.mapFromDriverValue(value)];
    }),
  );
}
