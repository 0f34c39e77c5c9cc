import Big from 'big.js';
import { and, eq, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { defineNotice } from '../db/outbox.ts';
import { keys } from '../db/schema/keys.ts';
import { guards } from '../db/schema/limits.ts';
import { type Key, usableHere } from '../keys/keys.ts';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { Account, Transfer } from '../venues/account.ts';
import { type Desk, deskFor } from './desk.ts';
import { drawdownOf, levelAfter, readCoinPrices, worthOf } from './drawdown.ts';

export type Guard = typeof guards.$inferSelect;

export const guardTripped = defineNotice<{ venue: string; drawdown: Decimal; share: Decimal }>('guard-tripped');

const BATCH = 10;

export const guardOf = ({ userId, venue, network }: Pick<Key, 'userId' | 'venue' | 'network'>): SQL | undefined =>
  and(eq(guards.userId, userId), eq(guards.venue, venue), eq(guards.network, network));

const unchanged = (guard: Guard): SQL | undefined => and(guardOf(guard), eq(guards.revision, guard.revision));

/** With another wallet linked, the guard keeps its share and starts its figures afresh. */
export async function findGuard(db: Db, key: Key): Promise<Guard | undefined> {
  const [guard] = await db.select().from(guards).where(guardOf(key));
  return guard && guard.owner !== key.owner ? { ...guard, owner: null, level: '1', trippedAt: null } : guard;
}

export function refuseIfTripped(guard: Guard | undefined): void {
  if (guard?.trippedAt) throw new Problem('limits.problem.tripped', { share: guard.share, id: guard.venue });
}

const readTransfers = async ({ venue, access }: Desk, guard: Guard): Promise<Transfer[]> =>
  (await venue.transfers?.(access, guard.countedTo + 1)) ?? [];

/**
 * An account, and the transfers that it includes. No venue gives both at one moment, so the account is read between
 * two lists of transfers that agree. The last sample stands for the first list.
 */
async function readSteady(desk: Desk, guard: Guard): Promise<{ account: Account; transfers: Transfer[] } | undefined> {
  let before: Transfer[] = [];
  for (let attempt = 0; attempt < 3; attempt++) {
    const account = await desk.venue.account(desk.access);
    const transfers = await readTransfers(desk, guard);
    if (transfers.length === before.length) return { account, transfers };
    before = transfers;
  }
  return undefined;
}

/** Measures the account, trips the guard if it must, and gives the guard as it then stands. */
export async function sampleGuard(services: Services, desk: Desk, guard: Guard): Promise<Guard | undefined> {
  const { db, clock, outbox } = services;
  const [steady, prices] = await Promise.all([readSteady(desk, guard), readCoinPrices(services, desk)]);
  if (!steady) return guard;

  const worth = worthOf(steady.account, prices);
  const level = guard.owner === null ? '1' : levelAfter(guard, worth, steady.transfers);
  const trips = guard.trippedAt === null && drawdownOf(level).gte(guard.share);
  await db.transaction(async (tx) => {
    const [kept] = await tx
      .update(guards)
      .set({
        owner: desk.key.owner,
        worth,
        level,
        high: '0',
        countedTo: Math.max(guard.countedTo, ...steady.transfers.map(({ time }) => time)),
        trippedAt: trips ? clock() : guard.trippedAt,
        revision: guard.revision + 1,
      })
      .where(unchanged(guard))
      .returning({ share: guards.share });
    if (!kept || !trips) return;
    const data = { venue: guard.venue, drawdown: decimal(drawdownOf(level)), share: kept.share };
    await outbox.put(tx, guardTripped, [{ to: { kind: 'user', id: guard.userId }, data }]);
  });
  return findGuard(db, desk.key);
}

/**
 * Starts the guard's reads beside those of a card, and gives the check to run if that card adds risk. Nothing waits
 * for them until then, so they cannot hold up a close. Only a doubtful or bad result costs a second look.
 */
export function watchGuard(services: Services, desk: Desk): (account: Account) => Promise<void> {
  const { db } = services;
  const first = findGuard(db, desk.key);
  const reading = first.then(async (guard) => {
    if (!guard?.owner || guard.trippedAt) return undefined;
    const [transfers, prices] = await Promise.all([readTransfers(desk, guard), readCoinPrices(services, desk)]);
    return transfers.length === 0 ? { revision: guard.revision, prices } : undefined;
  });
  const glance = reading.catch(() => undefined);

  return async (account) => {
    if (!(await first)) return;
    const [seen, guard] = await Promise.all([glance, findGuard(db, desk.key)]);
    if (!guard) return;
    const worth = seen?.revision === guard.revision && worthOf(account, seen.prices);
    if (!worth || drawdownOf(levelAfter(guard, worth, [])).gte(guard.share)) {
      return refuseIfTripped(await sampleGuard(services, desk, guard));
    }
    if (Big(worth).gt(guard.high)) await db.update(guards).set({ high: worth }).where(unchanged(guard));
  };
}

/** Samples the guards that have waited longest. One that cannot be read goes to the back like any other. */
export async function sampleGuards(services: Services): Promise<void> {
  const { db, clock, log } = services;
  const due = await db
    .select({ key: keys })
    .from(guards)
    .innerJoin(
      keys,
      and(eq(keys.userId, guards.userId), eq(keys.venue, guards.venue), eq(keys.network, guards.network)),
    )
    .where(
      and(
        eq(keys.status, 'active'),
        usableHere(services),
        sql`(${guards.trippedAt} is null or ${guards.owner} <> ${keys.owner})`,
      ),
    )
    .orderBy(guards.visitedAt)
    .limit(BATCH);

  await Promise.all(
    due.map(async ({ key }) => {
      try {
        await db.update(guards).set({ visitedAt: clock() }).where(guardOf(key));
        const guard = await findGuard(db, key);
        if (guard) await sampleGuard(services, await deskFor(services, key), guard);
      } catch (error) {
        log.warn({ err: error, venue: key.venue }, 'a drawdown guard could not be sampled');
      }
    }),
  );
}
