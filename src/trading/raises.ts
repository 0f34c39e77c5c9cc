import Big from 'big.js';
import { and, eq, inArray, lte, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { defineNotice } from '../db/outbox.ts';
import { keys } from '../db/schema/keys.ts';
import { guards, raises } from '../db/schema/limits.ts';
import { findKey, type Key } from '../keys/keys.ts';
import type { Decimal } from '../lib/decimal.ts';
import { HOUR } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { findGuard, type Guard, guardOf } from './guard.ts';

export type Raise = typeof raises.$inferSelect;
export type Change = Pick<Raise, 'name' | 'value'>;

/** Long enough for the owner of a stolen chat account to notice. */
const RAISE_DELAY = HOUR;
const BATCH = 100;

export const raiseAsked = defineNotice<{ keyId: string }>('raise-asked');

export const pendingRaises = (db: Db, keyId: string): Promise<Raise[]> =>
  db.select().from(raises).where(eq(raises.keyId, keyId)).orderBy(raises.dueAt, raises.name);

/** Runs `work` while nobody else can change this key's limits, after any raise whose time has come. */
function withLimits(services: Services, keyId: string, work?: (tx: Db, key: Key) => Promise<void>): Promise<void> {
  const now = services.clock();
  return services.db.transaction(async (tx) => {
    const [key] = await tx.select().from(keys).where(eq(keys.id, keyId)).for('no key update');
    if (!key) return;
    const due = await tx
      .delete(raises)
      .where(and(eq(raises.keyId, keyId), lte(raises.dueAt, now)))
      .returning();
    // A raise dies with its key. The guard does not, and must not be loosened through an old one.
    if (key.status !== 'active') return;
    for (const raise of due) await apply(tx, key, raise, now);
    await work?.(tx, (await findKey(tx, keyId)) ?? key);
  });
}

/** The key with the limits that hold now. Whoever needs them applies what is due, so no raise waits for a tick. */
export async function withDueRaises(services: Services, key: Key): Promise<Key> {
  const { db, clock } = services;
  if (!(await pendingRaises(db, key.id)).some(({ dueAt }) => dueAt <= clock())) return key;
  await withLimits(services, key.id);
  return (await findKey(db, key.id)) ?? key;
}

export async function applyDueRaises(services: Services): Promise<void> {
  const { db, clock } = services;
  const due = await db.selectDistinct({ id: raises.keyId }).from(raises).where(lte(raises.dueAt, clock())).limit(BATCH);
  for (const { id } of due) await withLimits(services, id);
}

/** What tightens a limit holds at once and drops its pending raise. What loosens one waits, and the user is told. */
export function changeLimits(services: Services, keyId: string, changes: Change[]): Promise<void> {
  const now = services.clock();
  return withLimits(services, keyId, async (tx, key) => {
    const guard = await findGuard(tx, key);
    const pending = await pendingRaises(tx, keyId);
    const loosening = changes.filter((change) => loosens(change, key, guard));

    for (const change of changes.filter((each) => !loosening.includes(each))) {
      const dropped: Change['name'][] = change.name === 'drawdown' ? ['drawdown', 'peak'] : [change.name];
      await tx.delete(raises).where(and(eq(raises.keyId, keyId), inArray(raises.name, dropped)));
      await apply(tx, key, change, now);
    }

    // Asking again for the same thing does not start the hour again. Asking for anything else does.
    const fresh = loosening.filter(
      ({ name, value }) => !pending.some((old) => old.name === name && old.value === value),
    );
    if (fresh.length === 0) return;
    await tx
      .insert(raises)
      .values(fresh.map((change) => ({ ...change, keyId, dueAt: now + RAISE_DELAY })))
      .onConflictDoUpdate({
        target: [raises.keyId, raises.name],
        set: { value: sql`excluded.value`, dueAt: now + RAISE_DELAY },
      });
    await services.outbox.put(tx, raiseAsked, [{ to: { kind: 'user', id: key.userId }, data: { keyId } }]);
  });
}

/** Gives whether any was still waiting. */
export async function cancelRaises(services: Services, keyId: string): Promise<boolean> {
  let cancelled = false;
  await withLimits(services, keyId, async (tx) => {
    cancelled = (await tx.delete(raises).where(eq(raises.keyId, keyId)).returning()).length > 0;
  });
  return cancelled;
}

function loosens({ name, value }: Change, key: Key, guard: Guard | undefined): boolean {
  const { share } = guard ?? {};
  const current = { order: key.maxOrder, day: key.maxDay, leverage: key.maxLeverage, drawdown: share, peak: share }[
    name
  ];
  return current !== undefined && (value === null || Big(value).gt(current));
}

async function apply(tx: Db, key: Key, { name, value }: Change, now: number): Promise<void> {
  if (name === 'peak') {
    await tx.update(guards).set({ owner: null, trippedAt: null, revision: NEXT_REVISION }).where(guardOf(key));
  } else if (value === null) {
    await tx.delete(guards).where(guardOf(key));
  } else if (name === 'drawdown') {
    await setGuard(tx, key, value, now);
  } else {
    const columns = { order: { maxOrder: value }, day: { maxDay: value }, leverage: { maxLeverage: Number(value) } };
    await tx.update(keys).set(columns[name]).where(eq(keys.id, key.id));
  }
}

const NEXT_REVISION = sql`${guards.revision} + 1`;

async function setGuard(tx: Db, { userId, venue, network }: Key, share: Decimal, now: number): Promise<void> {
  await tx
    .insert(guards)
    // Counting starts an hour back, since the venue's clock is not ours.
    .values({ userId, venue, network, share, countedTo: now - HOUR, visitedAt: now })
    .onConflictDoUpdate({
      target: [guards.userId, guards.venue, guards.network],
      set: {
        share,
        // Only a wider share that leaves room again lifts a trip.
        trippedAt: sql`case when excluded.share > greatest(${guards.share}, 1 - ${guards.level}) then null else ${guards.trippedAt} end`,
        revision: NEXT_REVISION,
      },
    });
}
