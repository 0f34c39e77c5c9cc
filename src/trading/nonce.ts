import { setTimeout as sleep } from 'node:timers/promises';
import { and, eq, isNull, lt, or, sql } from 'drizzle-orm';
import { keys } from '../db/schema/keys.ts';
import type { Key } from '../keys/keys.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';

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
