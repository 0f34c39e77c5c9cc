import { eq, getTableColumns, type SQL, sql } from 'drizzle-orm';
import type { PgColumn } from 'drizzle-orm/pg-core';
import type { Db } from '../db/connect.ts';
import { subscribers } from '../db/schema/alerts.ts';
import { groups } from '../db/schema/groups.ts';
import { unreachable } from '../db/schema/users.ts';
import { ensureGroup } from '../groups/groups.ts';
import type { ChatId, Destination } from '../lib/address.ts';
import { randomId } from '../lib/random.ts';
import { isQuiet, type QuietHours } from './local-time.ts';

export type Subscriber = typeof subscribers.$inferSelect;

/** For a query that joins `groups`. */
export const ZONE = sql<string>`coalesce(${groups.timeZone}, ${subscribers.timeZone})`;

export const isChat = ({ kind, id }: Destination): SQL =>
  eq(kind === 'user' ? subscribers.userId : subscribers.groupId, id);

/** A group's comes with the group's time zone. */
export async function findSubscriber(db: Db, chat: Destination): Promise<Subscriber | undefined> {
  const [subscriber] = await db
    .select({ ...getTableColumns(subscribers), timeZone: ZONE })
    .from(subscribers)
    .leftJoin(groups, eq(groups.id, subscribers.groupId))
    .where(isChat(chat));
  return subscriber;
}

/** Runs `work` with the chat's row made and locked, so that what it counts stays counted. */
export function withSubscriber<T>(
  db: Db,
  chat: Destination,
  work: (tx: Db, subscriber: Subscriber) => Promise<T>,
): Promise<T> {
  return db.transaction(async (tx) => {
    const group = chat.kind === 'group' ? await ensureGroup(tx, chat.id) : undefined;
    const field = group ? 'groupId' : 'userId';
    const [row] = await tx
      .insert(subscribers)
      .values({ id: randomId(), [field]: chat.id })
      .onConflictDoUpdate({ target: subscribers[field], set: { [field]: chat.id } })
      .returning();
    if (!row) throw new Error('An upsert returned no row.');
    return work(tx, { ...row, timeZone: group?.timeZone ?? row.timeZone });
  });
}

export function changeSubscriber(
  db: Db,
  chat: Destination,
  change: (current: Subscriber) => Partial<Subscriber>,
): Promise<Subscriber> {
  return withSubscriber(db, chat, async (tx, current) => {
    const changed = change(current);
    await tx.update(subscribers).set(changed).where(eq(subscribers.id, current.id));
    return { ...current, ...changed };
  });
}

export interface Recipient extends QuietHours {
  chatId: ChatId;
  isGroup: boolean;
  channel: string | null;
}

/** The columns of a `Recipient`, for a query that joins `groups`. A channel that is gone gives way to the group's. */
export const recipient = (channel: PgColumn): { [Field in keyof Recipient]: SQL<Recipient[Field]> } => ({
  chatId: sql`coalesce(${subscribers.groupId}, ${subscribers.userId})`,
  isGroup: sql`${subscribers.groupId} is not null`,
  channel: sql`case when ${channel} is null or exists (
    select from ${unreachable} where ${unreachable.id} = ${groups.id} and ${unreachable.channel} = ${channel}
  ) then ${groups.channel} else ${channel} end`,
  timeZone: ZONE,
  quietFrom: sql`${subscribers.quietFrom}`,
  quietTo: sql`${subscribers.quietTo}`,
});

/** In quiet hours a message still arrives, without a sound. */
export function addressTo(who: Recipient, now: number): { to: Destination; silent: boolean } {
  const { chatId: id, channel } = who;
  return {
    to: who.isGroup ? { kind: 'group', id, channel: channel ?? undefined } : { kind: 'user', id },
    silent: isQuiet(who, now),
  };
}

export const channelOf = (chat: Destination): string | null => (chat.kind === 'group' && chat.channel) || null;

/** Unlike `inArray`, one parameter however many ids there are. */
export const among = (column: PgColumn, ids: string[]): SQL => sql`${column} = any(${sql.param(ids)}::text[])`;
