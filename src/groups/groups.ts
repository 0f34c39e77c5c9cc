import { eq } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { groups } from '../db/schema/groups.ts';
import type { ChatId } from '../lib/address.ts';

export type Group = typeof groups.$inferSelect;

export async function findGroup(db: Db, id: ChatId): Promise<Group | undefined> {
  const [group] = await db.select().from(groups).where(eq(groups.id, id));
  return group;
}

/** The group's row, made with the defaults if it has none. */
export async function ensureGroup(db: Db, id: ChatId): Promise<Group> {
  const [group] = await db
    .insert(groups)
    .values({ id })
    .onConflictDoUpdate({ target: groups.id, set: { id } })
    .returning();
  if (!group) throw new Error('An upsert returned no row.');
  return group;
}
