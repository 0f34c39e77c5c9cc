import { eq, inArray, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import type { RawRow } from '../db/rows.ts';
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
      await adopt(tx, 'groups', old, early);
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

/**
 * Makes all that refers to `gone` refer to `kept`, two rows of `table`. The catalogue knows every such reference, so a
 * table that is added later is not left out.
 */
async function adopt(tx: Db, table: string, kept: RawRow, gone: RawRow): Promise<void> {
  const references = await tx.execute<{ child: string; field: string; key: string }>(sql`
    select conrelid::regclass::text as child, own.attname as field, other.attname as key
    from pg_constraint
    join pg_attribute own on own.attrelid = conrelid and own.attnum = conkey[1]
    join pg_attribute other on other.attrelid = confrelid and other.attnum = confkey[1]
    where contype = 'f' and confrelid = ${table}::regclass`);

  for (const { child, field, key } of references) {
    const [from, column] = [sql.raw(child), sql.identifier(field)];
    const childrenOf = (parent: RawRow): Promise<RawRow[]> =>
      tx.execute(sql`select ctid::text, * from ${from} where ${column} = ${parent[key]} for update`);
    for (const row of await childrenOf(gone)) {
      const isRow = sql`ctid = ${row.ctid}::tid`;
      try {
        await tx.transaction((step) => step.execute(sql`update ${from} set ${column} = ${kept[key]} where ${isRow}`));
      } catch (error) {
        if ((error as { cause?: { code?: string } }).cause?.code !== UNIQUE_VIOLATION) throw error;
        // Both have one, such as the row that holds a group's alerts. The older stays, and gets what the other held.
        const [twin] = await childrenOf(kept);
        if (twin) await adopt(tx, child, twin, row);
        await tx.execute(sql`delete from ${from} where ${isRow}`);
      }
    }
  }
}

/** For a bot that is back in a group: topics that refused it while it was out get another try. */
export async function reopenGroup(db: Db, id: ChatId): Promise<void> {
  await db.delete(unreachable).where(eq(unreachable.id, id));
}
