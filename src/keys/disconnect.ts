import { and, eq, isNotNull, isNull } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { keys } from '../db/schema/keys.ts';
import { links } from '../db/schema/links.ts';
import type { Services } from '../services.ts';
import { hasUnsettledOrders } from '../trading/orders.ts';
import { canSign, type Key, markRevoked } from './keys.ts';

/** Stops an active key from signing, and returns it as it is now. */
export async function disableKey(tx: Db, { clock }: Services, key: Key): Promise<Key | undefined> {
  const [disabled] = await tx
    .update(keys)
    // A key that only watches has nothing to revoke.
    .set({ status: 'disabled', releasedAt: canSign(key) ? null : clock() })
    .where(and(eq(keys.id, key.id), eq(keys.status, 'active')))
    .returning();
  return disabled;
}

/** Gives up on a disabled key without revoking it. Returns whether it could be erased at once. */
export async function abandonKey(services: Services, key: Key): Promise<boolean> {
  await markRevoked(services.db, services, key);
  return eraseIfSettled(services.db, key.id);
}

/** Erases the disabled keys that waited only for their orders. */
export async function eraseReleasedKeys({ db }: Services): Promise<void> {
  const released = await db
    .select({ id: keys.id })
    .from(keys)
    .where(and(eq(keys.status, 'disabled'), isNotNull(keys.releasedAt)))
    .orderBy(keys.releasedAt)
    .limit(500);
  for (const { id } of released) await eraseIfSettled(db, id);
}

/** The row stays, for the orders that refer to it. */
async function eraseIfSettled(db: Db, id: string): Promise<boolean> {
  if (await hasUnsettledOrders(db, id)) return false;
  await db.delete(links).where(and(eq(links.revokes, id), isNull(links.spentAt)));
  await db
    .update(keys)
    .set({ status: 'erased', sealedSecret: null, sealedReadSecret: null, checkAt: null })
    .where(and(eq(keys.id, id), eq(keys.status, 'disabled')));
  return true;
}
