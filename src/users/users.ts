import { eq, getTableColumns, lt, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { updates, users } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';
import type { Language } from '../lib/strings.ts';
import { DAY, iso, MINUTE } from '../lib/time.ts';

export type User = typeof users.$inferSelect;

export const UPDATES_PER_MINUTE = 60;

export const languageFor = (user: Pick<User, 'language' | 'clientLanguage'>): Language =>
  user.language ?? user.clientLanguage;

/** A user's rate columns after one more update. */
export function countUpdate(now: number): { rateCount: SQL; rateSince: SQL } {
  const lapsed = sql`${users.rateSince} <= ${iso(now - MINUTE)}`;
  return {
    rateCount: sql`case when ${lapsed} then 1 else ${users.rateCount} + 1 end`,
    rateSince: sql`case when ${lapsed} then ${iso(now)} else ${users.rateSince} end`,
  };
}

/** Records an update and its sender in one statement. `repeated` marks a redelivery. */
export async function admit(
  db: Db,
  updateId: string,
  sender: { id: ChatId; name: string; clientLanguage?: Language },
  now: number,
): Promise<{ user: User; repeated: boolean }> {
  const { id, name, clientLanguage } = sender;
  const fresh = db
    .$with('fresh')
    .as(db.insert(updates).values({ id: updateId, seenAt: now }).onConflictDoNothing().returning({ id: updates.id }));
  const [row] = await db
    .with(fresh)
    .insert(users)
    .values({ id, name, clientLanguage: clientLanguage ?? 'en', rateCount: 1, rateSince: now, createdAt: now })
    .onConflictDoUpdate({ target: users.id, set: { name, clientLanguage, ...countUpdate(now) } })
    .returning({ ...getTableColumns(users), repeated: sql<boolean>`not exists (select from ${fresh})` });
  if (!row) throw new Error('An upsert returned no row.');
  const { repeated, ...user } = row;
  return { user, repeated };
}

export async function findUser(db: Db, id: ChatId): Promise<User | undefined> {
  const [user] = await db.select().from(users).where(eq(users.id, id));
  return user;
}

export async function updateUser(
  db: Db,
  id: ChatId,
  change: Partial<Pick<User, 'language' | 'defaultVenue'>>,
): Promise<void> {
  await db.update(users).set(change).where(eq(users.id, id));
}

/** Telegram stops delivering an update after a day. */
export async function pruneUpdates(db: Db, now: number): Promise<void> {
  await db.delete(updates).where(lt(updates.seenAt, now - 2 * DAY));
}
