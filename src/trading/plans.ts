import { and, eq, inArray, lt, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { legs, orders } from '../db/schema/orders.ts';
import { plans } from '../db/schema/plans.ts';
import { users } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';
import type { Decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { DAY, MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';

export type Plan = typeof plans.$inferSelect;

export interface Progress {
  plan: Plan;
  /** Before fees. */
  spent: Decimal;
  /** An order may yet add to that. */
  unsettled: boolean;
}

const MOST_PLANS = 10;
export const OFFER_LIFETIME = 5 * MINUTE;

const own = (userId: ChatId, id: string): SQL | undefined => and(eq(plans.id, id), eq(plans.userId, userId));

export async function findPlan(db: Db, id: string): Promise<Plan | undefined> {
  const [plan] = await db.select().from(plans).where(eq(plans.id, id));
  return plan;
}

export const activePlans = (db: Db, userId: ChatId): Promise<Plan[]> =>
  db
    .select()
    .from(plans)
    .where(and(eq(plans.userId, userId), eq(plans.state, 'active')))
    .orderBy(plans.createdAt);

export const plansStoppedBy = (db: Db, panic: { id: string; userId: ChatId }): Promise<Plan[]> =>
  db
    .select()
    .from(plans)
    .where(and(eq(plans.userId, panic.userId), eq(plans.stoppedBy, panic.id)))
    .orderBy(plans.createdAt);

export async function checkRoomForPlan(db: Db, userId: ChatId): Promise<void> {
  if ((await activePlans(db, userId)).length >= MOST_PLANS) {
    throw new Problem('plans.problem.tooMany', { most: MOST_PLANS });
  }
}

/** Starts an offered plan unless its card has expired, and gives the plan as it then stands. */
export function startPlan({ db, clock }: Services, userId: ChatId, id: string): Promise<Plan | undefined> {
  const now = clock();
  return db.transaction(async (tx) => {
    // One person's presses take turns, so that two cards cannot both take the last place.
    await tx.select({ id: users.id }).from(users).where(eq(users.id, userId)).for('no key update');
    const [plan] = await tx.select().from(plans).where(own(userId, id)).for('no key update');
    if (plan?.state !== 'offered' || now >= plan.createdAt + OFFER_LIFETIME) return plan;
    await checkRoomForPlan(tx, userId);
    const started = { state: 'active', nextAt: now, dueAt: now } as const;
    await tx.update(plans).set(started).where(own(userId, id));
    return { ...plan, ...started };
  });
}

/** Stops a plan, or declines one that was only offered, and gives it as it then stands. */
export async function stopPlan(db: Db, userId: ChatId, id: string): Promise<Plan | undefined> {
  const [plan] = await db
    .update(plans)
    .set({
      state: sql`case ${plans.state} when 'offered' then 'declined' when 'active' then 'stopped' else ${plans.state} end`,
    })
    .where(own(userId, id))
    .returning();
  return plan;
}

export async function progressOf(db: Db, plan: Plan): Promise<Progress> {
  const filled = sql`${legs.outcome} -> 'filled'`;
  const [row] = await db
    .select({
      spent: sql<string | null>`sum((${filled} ->> 'size')::numeric * (${filled} ->> 'price')::numeric)`,
      unsettled: sql<boolean | null>`bool_or(${legs.state} <> 'settled')`,
    })
    .from(orders)
    .innerJoin(legs, eq(legs.orderId, orders.id))
    .where(eq(orders.planId, plan.id));
  return { plan, spent: row?.spent ?? '0', unsettled: row?.unsettled ?? false };
}

export async function pruneOffers(db: Db, now: number): Promise<void> {
  await db.delete(plans).where(and(inArray(plans.state, ['offered', 'declined']), lt(plans.createdAt, now - DAY)));
}
