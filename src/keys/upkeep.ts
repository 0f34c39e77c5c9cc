import { and, eq, gt, inArray, isNull, lte, or, sql } from 'drizzle-orm';
import { keys } from '../db/schema/keys.ts';
import { DAY, HOUR } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { disableKey } from './disconnect.ts';
import { bindingOf, granted, type Key, markRevoked, signerOf, usableHere } from './keys.ts';
import { linkingOf } from './links.ts';
import { type Ending, keyEnded, keyExpiring } from './notices.ts';

const WARNING_DAYS = [1, 7];
const CHECKS_PER_RUN = 20;
const EXPIRIES_PER_RUN = 500;

/** Warns once inside each period. The shortest comes first, so that after an outage there is one warning, not two. */
export async function warnOfExpiry(services: Services): Promise<void> {
  const now = services.clock();
  for (const days of WARNING_DAYS) {
    await services.db.transaction(async (tx) => {
      const due = await tx
        .update(keys)
        .set({ warnedAt: now })
        .where(
          and(
            eq(keys.status, 'active'),
            usableHere(services),
            gt(keys.expiresAt, now),
            lte(keys.expiresAt, now + days * DAY),
            or(isNull(keys.warnedAt), sql`${keys.warnedAt} < ${keys.expiresAt} - make_interval(hours => ${24 * days})`),
          ),
        )
        .returning({ keyId: keys.id, id: keys.userId });
      if (due.length === 0) return;
      await services.outbox.put(
        tx,
        keyExpiring,
        due.map(({ keyId, id }) => ({ to: { kind: 'user', id }, data: { keyId } })),
      );
    });
  }
}

export async function endExpiredKeys(services: Services): Promise<void> {
  const expired = await services.db
    .select()
    .from(keys)
    .where(and(granted, usableHere(services), lte(keys.expiresAt, services.clock())))
    .limit(EXPIRIES_PER_RUN);
  for (const key of expired) await endKey(services, key, 'expired');
}

/** Each key falls due a day after its last check, which spreads the checks over the day. */
export async function checkDueKeys(services: Services): Promise<void> {
  const { db, clock } = services;
  const due = db
    .select({ id: keys.id })
    .from(keys)
    .where(and(granted, usableHere(services), lte(keys.checkAt, clock())))
    .orderBy(keys.checkAt)
    .limit(CHECKS_PER_RUN)
    .for('update', { skipLocked: true });
  // A check that fails or is cut off comes round again in an hour.
  const taken = await db
    .update(keys)
    .set({ checkAt: clock() + HOUR })
    .where(inArray(keys.id, due))
    .returning();
  await Promise.all(taken.map((key) => checkKey(services, key)));
}

/** Asks the venue whether the key still stands. When it cannot say, the key stays as it is. */
export async function checkKey(services: Services, key: Key): Promise<void> {
  const { db, vault, clock, log } = services;
  try {
    const { status, readSecret } = await (await linkingOf(services, key.venue)).check(signerOf(vault, key));
    if (status !== 'active') await endKey(services, key, status);
    const sealedReadSecret = readSecret ? vault.seal(readSecret, bindingOf(key, 'readSecret')) : undefined;
    await db
      .update(keys)
      .set({ checkAt: clock() + DAY, sealedReadSecret })
      .where(and(eq(keys.id, key.id), granted));
  } catch (error) {
    log.warn({ err: error, key: key.id, venue: key.venue }, 'Could not check a key');
  }
}

/** The user hears of it only if the key was still in use. An unsafe key still has to be revoked. */
function endKey(services: Services, key: Key, ending: Ending): Promise<void> {
  return services.db.transaction(async (tx) => {
    if (await disableKey(tx, services, key)) {
      await services.outbox.put(tx, keyEnded, [
        { to: { kind: 'user', id: key.userId }, data: { keyId: key.id, ending } },
      ]);
    }
    if (ending !== 'unsafe') await markRevoked(tx, services, key);
  });
}
