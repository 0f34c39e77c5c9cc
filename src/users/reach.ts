import { and, eq, inArray } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { unreachable } from '../db/schema/users.ts';
import type { Destination } from '../lib/address.ts';

const channelOf = (to: Destination): string => (to.kind === 'group' && to.channel) || '';
const covering = (to: Destination) => and(eq(unreachable.id, to.id), inArray(unreachable.channel, ['', channelOf(to)]));

export async function isReachable(db: Db, to: Destination): Promise<boolean> {
  return (await db.$count(unreachable, covering(to))) === 0;
}

export async function markUnreachable(db: Db, to: Destination, now: number): Promise<void> {
  await db
    .insert(unreachable)
    .values({ id: to.id, channel: channelOf(to), since: now })
    .onConflictDoNothing();
}

/** Returns whether it had been unreachable. */
export async function markReachable(db: Db, to: Destination): Promise<boolean> {
  return (await db.delete(unreachable).where(covering(to)).returning()).length > 0;
}
