import { type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import type { Kind, Series, Watch } from './condition.ts';

const STATES = ['armed', 'waiting'] as const;

/** Each kind that has a live alert, on each venue. */
export async function watchedKinds(db: Db): Promise<Pick<Watch, 'venue' | 'kind' | 'state'>[]> {
  const lists = STATES.map((state) => distinct(db, state, ['venue', 'kind'], sql`true`));
  return (await Promise.all(lists)).flat();
}

export async function watchesOf(db: Db, venue: string, kind: Kind, state: Watch['state']): Promise<Watch[]> {
  const rows = await distinct(db, state, ['subject', 'span', 'direction'], sql`venue = ${venue} and kind = ${kind}`);
  return rows.map((row) => ({ ...row, venue, kind }));
}

/** SELECT DISTINCT would read every alert. This hops along the state's index, once for each answer. */
async function distinct<Field extends keyof Series>(
  db: Db,
  state: Watch['state'],
  fields: Field[],
  where: SQL,
): Promise<Pick<Watch, Field | 'state'>[]> {
  const columns = sql.raw(fields.join(', '));
  const previous = sql.raw(fields.map((field) => `found.${field}`).join(', '));
  const first = (after: SQL): SQL =>
    sql`select ${columns} from alerts where state = ${state} and ${where} and ${after} order by ${columns} limit 1`;
  const rows = await db.execute(sql`
    with recursive found as (
      (${first(sql`true`)})
      union all
      select next.* from found, lateral (${first(sql`(${columns}) > (${previous})`)}) next
    )
    select * from found`);
  return rows.map((row) => ({ ...(row as Pick<Series, Field>), state })) as Pick<Watch, Field | 'state'>[];
}
