import { and, eq, inArray, isNull, ne, or, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { chatOf } from '../db/outbox.ts';
import { keys } from '../db/schema/keys.ts';
import { paces } from '../db/schema/notices.ts';
import { legs, orders } from '../db/schema/orders.ts';
import { unreachable, users } from '../db/schema/users.ts';
import { paperAccounts } from '../db/schema/venues.ts';
import type { ChatId } from '../lib/address.ts';
import { Problem } from '../lib/problem.ts';

/**
 * Throws while the result of one of the user's orders is unknown, or a key holds gas that would be lost. A resting entry may rest for ever, so the stops
 * that wait on one do not count: this gives whether there are any.
 */
export async function checkSettled(db: Db, userId: ChatId): Promise<{ waitingStops: boolean }> {
  const open = and(eq(orders.userId, userId), eq(orders.state, 'claimed'));
  const [busy] = await db
    .select({ id: orders.id })
    .from(orders)
    .leftJoin(legs, eq(legs.orderId, orders.id))
    .where(
      and(open, or(isNull(orders.reported), ne(orders.reported, 'resting'), inArray(legs.state, ['signed', 'resent']))),
    )
    .limit(1);
  if (busy) throw new Problem('settings.forget.unsettled');
  const funded = and(eq(keys.userId, userId), eq(keys.holdsGas, true), ne(keys.status, 'erased'));
  if ((await db.$count(keys, funded)) > 0) throw new Problem('settings.forget.holdsGas');
  return { waitingStops: (await db.$count(orders, open)) > 0 };
}

/** Erases the user. Rows that refer to theirs go with it; the rest are named here. */
export function forgetUser(db: Db, userId: ChatId): Promise<void> {
  return db.transaction(async (tx) => {
    // Locked in the order that a claim takes them, so that none slips in between the check and the end.
    const open = and(eq(orders.userId, userId), inArray(orders.state, ['quoted', 'claimed']));
    await tx.select({ id: orders.id }).from(orders).where(open).for('update');
    await tx.select({ id: users.id }).from(users).where(eq(users.id, userId)).for('update');
    await checkSettled(tx, userId);

    await tx.delete(users).where(eq(users.id, userId));
    await tx.delete(paperAccounts).where(eq(paperAccounts.owner, userId));
    await tx.delete(unreachable).where(eq(unreachable.id, userId));
    // Letters to the user, and letters to others that name them.
    for (const table of [sql`pgboss.job`, sql`pgboss.archive`]) {
      await tx.execute(sql`delete from ${table} where strpos(data::text, ${JSON.stringify(userId)}) > 0`);
    }
    await tx.delete(paces).where(eq(paces.id, chatOf({ kind: 'user', id: userId })));
  });
}
