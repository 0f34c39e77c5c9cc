import { setTimeout as sleep } from 'node:timers/promises';
import { and, eq, isNull, lt, or, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { chainNonces, keys } from '../db/schema/keys.ts';
import type { Key } from '../keys/keys.ts';
import { HOUR, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { Leg } from './order.ts';

/** Longer than a send can take, so that only a dead worker's turn lapses. */
const TURN = 15 * SECOND;
const WAIT = { attempts: 160, pause: 50 };

const nextNonce = (now: number) => sql`greatest(${keys.nonce} + 1, ${now})`;

/** The key as it is now, with a nonce that nobody else has. */
export async function takeNonce({ db, clock }: Services, keyId: string): Promise<Key | undefined> {
  const [key] = await db
    .update(keys)
    .set({ nonce: nextNonce(clock()) })
    .where(eq(keys.id, keyId))
    .returning();
  return key;
}

/**
 * For venues that want a key's nonces in order: runs `send` with a new nonce while no other instance may take one.
 * Gives nothing if the turn does not come.
 */
export async function inTurn<T>(
  { db, clock }: Services,
  keyId: string,
  send: (key: Key) => Promise<T>,
): Promise<T | undefined> {
  for (let attempt = 0; attempt < WAIT.attempts; attempt++) {
    const now = clock();
    const [key] = await db
      .update(keys)
      .set({ nonce: nextNonce(now), busyUntil: now + TURN })
      .where(and(eq(keys.id, keyId), or(isNull(keys.busyUntil), lt(keys.busyUntil, now))))
      .returning();
    if (!key) {
      await sleep(WAIT.pause);
      continue;
    }
    try {
      return await send(key);
    } finally {
      await db
        .update(keys)
        .set({ busyUntil: null })
        .where(and(eq(keys.id, keyId), eq(keys.busyUntil, now + TURN)));
    }
  }
  return undefined;
}

/**
 * A chain wants every nonce, in order, so no counter will do: one lost transaction would block the key for ever.
 * A leg takes the lowest nonce that the chain has not counted and no other leg holds, and holds it until its deadline.
 * After that the chain refuses its order, and the next leg may take its place. The nonce is taken in the transaction
 * in which `store` stores the bytes, so a crash leaves both or neither. `store` must make no network call.
 */
export function withChainNonce(
  db: Db,
  keyId: string,
  chain: { count: number; askedAt: number },
  store: (tx: Db, slot: { nonce: number; tries: number }) => Promise<Leg>,
): Promise<Leg> {
  const ofKey = eq(chainNonces.keyId, keyId);
  return db.transaction(async (tx) => {
    // Unlike a turn, this lock cannot lapse under a worker that has stalled.
    await tx.select({ id: keys.id }).from(keys).where(eq(keys.id, keyId)).for('no key update');
    const known = new Map((await tx.select().from(chainNonces).where(ofKey)).map((row) => [row.nonce, row]));
    // A leg that is mined keeps its hold too, since the count may be older than that, or come from a node that lags.
    let nonce = chain.count;
    while ((known.get(nonce)?.heldUntil ?? 0) > chain.askedAt) nonce++;
    const tries = known.get(nonce)?.tries ?? 0;

    const leg = await store(tx, { nonce, tries });
    if (leg.state !== 'signed') return leg;
    const hold = { clientId: leg.clientId, heldUntil: leg.deadline, tries: tries + 1 };
    await tx
      .insert(chainNonces)
      .values({ keyId, nonce, ...hold })
      .onConflictDoUpdate({ target: [chainNonces.keyId, chainNonces.nonce], set: hold });
    const lapsed = or(isNull(chainNonces.heldUntil), lt(chainNonces.heldUntil, chain.askedAt - HOUR));
    await tx.delete(chainNonces).where(and(ofKey, lt(chainNonces.nonce, chain.count), lapsed));
    return leg;
  });
}

/** For a leg whose bytes provably never reached the chain: the next one fills the gap at once. */
export async function freeChainNonce(tx: Db, { keyId, clientId }: Leg): Promise<void> {
  await tx
    .update(chainNonces)
    .set({ heldUntil: null })
    .where(and(eq(chainNonces.keyId, keyId), eq(chainNonces.clientId, clientId)));
}
