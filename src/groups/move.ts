import { eq, inArray, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { groups } from '../db/schema/groups.ts';
import { unreachable } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';
import type { Group } from './groups.ts';

const UNIQUE_VIOLATION = '23505';

/** Gives a group, and all that refers to it, its new id. Telegram says so up to three times, in any order. */
export async function moveGroup(db: Db, from: ChatId, to: ChatId): Promise<void> {
  await db.transaction(async (tx) => {
    const [old] = await tx.select().from(groups).where(eq(groups.id, from)).for('update');
    if (!old || from === to) return;
    const [early] = await tx.select().from(groups).where(eq(groups.id, to)).for('update');
    if (early) {
      await adopt(tx, { parent: from, of: to });
      await tx.delete(groups).where(eq(groups.id, to));
    }
    await tx
      .update(groups)
      .set({ ...(early && chosen(early)), id: to, formerId: from })
      .where(eq(groups.id, from));
    await tx.delete(unreachable).where(inArray(unreachable.id, [from, to]));
  });
}

/** What an admin has set in the supergroup before we heard of the move. It is the newer choice. */
const chosen = (group: Group): Partial<Group> =>
  Object.fromEntries(
    Object.entries(group).filter(([, value]) => value !== null && value !== 'UTC' && String(value) !== ''),
  );

/** Hands over the rows of every table that refers to a group. The catalogue knows them all, later ones included. */
async function adopt(tx: Db, { parent, of }: { parent: ChatId; of: ChatId }): Promise<void> {
  const references = await tx.execute<{ child: string; field: string }>(sql`
    select conrelid::regclass::text as child, quote_ident(attname) as field
    from pg_constraint join pg_attribute on attrelid = conrelid and attnum = conkey[1]
    where contype = 'f' and confrelid = 'groups'::regclass`);

  for (const reference of references) {
    const [child, field] = [sql.raw(reference.child), sql.raw(reference.field)];
    const rows = await tx.execute(sql`select ctid::text from ${child} where ${field} = ${of} for update`);
    for (const { ctid } of rows) {
      const row = sql`ctid = ${ctid}::tid`;
      await tx
        .transaction((step) => step.execute(sql`update ${child} set ${field} = ${parent} where ${row}`))
        .catch((error: { cause?: { code?: string } }) => {
          if (error.cause?.code !== UNIQUE_VIOLATION) throw error;
          // Both groups have it, such as a member who joined the leaderboard twice.
          return tx.execute(sql`delete from ${child} where ${row}`);
        });
    }
  }
}

/** For a bot that is back in a group: topics that refused it while it was out get another try. */
export async function reopenGroup(db: Db, id: ChatId): Promise<void> {
  await db.delete(unreachable).where(eq(unreachable.id, id));
}
