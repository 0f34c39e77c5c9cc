import { and, eq, isNotNull, isNull } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { keys } from '../db/schema/keys.ts';
import { links } from '../db/schema/links.ts';
import type { Services } from '../services.ts';
import { hasUnsettledOrders } from '../trading/orders.ts';
import { withPriority } from '../venues/http.ts';
import { canSign, type Key, markRevoked, signerOf } from './keys.ts';
import { linkingOf } from './links.ts';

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
  return eraseIfSettled(services, key);
}

/** Erases the disabled keys that waited only for their orders. */
export async function eraseReleasedKeys(services: Services): Promise<void> {
  const released = await services.db
    .select()
    .from(keys)
    .where(and(eq(keys.status, 'disabled'), isNotNull(keys.releasedAt)))
    .orderBy(keys.holdsGas, keys.releasedAt)
    .limit(500);
  for (const key of released.filter(({ holdsGas }) => !holdsGas)) await eraseIfSettled(services, key);
  // Together, so that a chain which does not answer costs the tick one timeout.
  await Promise.all(released.filter(({ holdsGas }) => holdsGas).map((key) => eraseIfSettled(services, key)));
}

/** The row stays, for the orders that refer to it. */
async function eraseIfSettled(services: Services, key: Key): Promise<boolean> {
  const { db } = services;
  const { id } = key;
  if (await hasUnsettledOrders(db, id)) return false;
  if (key.holdsGas && !(await returnGas(services, key))) return false;
  await db.delete(links).where(and(eq(links.revokes, id), isNull(links.spentAt)));
  await db
    .update(keys)
    .set({ status: 'erased', sealedSecret: null, sealedReadSecret: null, checkAt: null })
    .where(and(eq(keys.id, id), eq(keys.status, 'disabled')));
  return true;
}

/** Gives whether the key is empty. While its chain is out of reach it is kept, since erasing it would burn the gas. */
async function returnGas(services: Services, key: Key): Promise<boolean> {
  const { config, venues, vault, log } = services;
  if (key.network !== config.network || !venues.ids.includes(key.venue)) return false;
  try {
    const linking = await linkingOf(services, key.venue);
    return (await withPriority('background', async () => linking.returnGas?.(signerOf(vault, key)))) ?? true;
  } catch (error) {
    log.warn({ err: error, key: key.id, venue: key.venue }, "Could not return a key's gas");
    return false;
  }
}
