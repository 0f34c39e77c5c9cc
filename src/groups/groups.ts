import { asc, eq, or, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { groups, managedChannels } from '../db/schema/groups.ts';
import { users } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';

export type Group = typeof groups.$inferSelect;
export type GroupSettings = Omit<Group, 'id' | 'formerId' | 'addedBy'>;

/** Also finds a supergroup by the id that it had before. */
export async function findGroup(db: Db, id: ChatId): Promise<Group | undefined> {
  const [group] = await db
    .select()
    .from(groups)
    .where(or(eq(groups.id, id), eq(groups.formerId, id)))
    .orderBy(asc(groups.formerId));
  return group;
}

/** The group's row, made with the defaults if it has none, after `change`. */
export async function ensureGroup(db: Db, id: ChatId, change: Partial<GroupSettings> = {}): Promise<Group> {
  const [group] = await db
    .insert(groups)
    .values({ id, ...change })
    .onConflictDoUpdate({ target: groups.id, set: { id, ...change } })
    .returning();
  if (!group) throw new Error('An upsert returned no row.');
  return group;
}

/** Under a lock, so that two admins who each switch a command both get their way. */
export const changeGroup = (db: Db, id: ChatId, change: (group: Group) => Partial<GroupSettings>): Promise<Group> =>
  db.transaction(async (tx) => ensureGroup(tx, id, change(await ensureGroup(tx, id))));

/** A private channel has no name to type, so it is remembered for whoever added the bot, if they have used it. */
export async function noteChannel(db: Db, id: ChatId, { title, by }: { title?: string; by: ChatId }): Promise<void> {
  await ensureGroup(db, id, { title });
  const addedBy = sql`(select ${users.id} from ${users} where ${users.id} = ${by})`;
  await db.update(groups).set({ addedBy }).where(eq(groups.id, id));
}

export const channelsAddedBy = (db: Db, userId: ChatId): Promise<Group[]> =>
  db.select().from(groups).where(eq(groups.addedBy, userId)).orderBy(groups.title);

export async function managedChannel(db: Db, userId: ChatId): Promise<ChatId | undefined> {
  const [managed] = await db.select().from(managedChannels).where(eq(managedChannels.userId, userId));
  return managed?.groupId;
}

export async function manageChannel(db: Db, userId: ChatId, groupId: ChatId): Promise<void> {
  await db
    .insert(managedChannels)
    .values({ userId, groupId })
    .onConflictDoUpdate({ target: managedChannels.userId, set: { groupId } });
}

export async function stopManaging(db: Db, userId: ChatId): Promise<void> {
  await db.delete(managedChannels).where(eq(managedChannels.userId, userId));
}
