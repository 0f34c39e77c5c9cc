import postgres from 'postgres';
import { inject } from 'vitest';
import { randomId } from '../../src/lib/random.ts';

/** The URL of a new database: a migrated one, or with `template0` an empty one. It lasts until the run ends. */
export async function createDatabase(template: 'migrated' | 'template0' = 'migrated'): Promise<string> {
  const { adminUrl, url } = inject('postgres');
  const name = `test_${randomId()}`;
  const sql = postgres(adminUrl, { max: 1 });
  await sql`create database ${sql(name)} template ${sql(template)}`;
  await sql.end();
  return new URL(`/${name}`, url).href;
}
