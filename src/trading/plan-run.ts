import Big from 'big.js';
import { and, arrayContains, eq, inArray, lte, not, type SQL, sql, TransactionRollbackError } from 'drizzle-orm';
import { defineNotice } from '../db/outbox.ts';
import { keys } from '../db/schema/keys.ts';
import { plans } from '../db/schema/plans.ts';
import { activeKeys, usableHere } from '../keys/keys.ts';
import { decimal, min } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { StringKey, StringValues } from '../lib/strings.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { type Claim, claim } from './claim.ts';
import { type Desk, deskFor, marketById } from './desk.ts';
import { execute } from './execute.ts';
import type { Proposal } from './order.ts';
import { keyOf, storeOrder } from './orders.ts';
import { quoteBuy } from './plan-quote.ts';
import { type Plan, progressOf } from './plans.ts';
import { readSnapshot } from './quote.ts';

/** A period that a crash or an outage cut short before its claim is tried again after this long. */
const LEASE = MINUTE;
const BATCH = 20;

type Reason = { key: StringKey; values?: StringValues };

export const planSkipped = defineNotice<{ planId: string; reason: Reason }>('plan-skipped');
export const planFinished = defineNotice<{ planId: string }>('plan-finished');

export async function runDuePlans(services: Services): Promise<void> {
  const due = await leaseDuePlans(services);
  // One person's plans take turns, so that each is quoted against what the last left of their funds and limits.
  await Promise.all(
    [...new Set(due.map(({ userId }) => userId))].map(async (userId) => {
      for (const plan of due.filter((each) => each.userId === userId)) await runPlan(services, plan);
    }),
  );
}

function leaseDuePlans(services: Services): Promise<Plan[]> {
  const { db, clock } = services;
  const due = db.$with('due').as(
    db
      .select({ id: plans.id })
      .from(plans)
      .innerJoin(keys, eq(keys.id, plans.keyId))
      .where(and(eq(plans.state, 'active'), lte(plans.dueAt, clock()), usableHere(services)))
      .orderBy(plans.dueAt)
      .limit(BATCH)
      .for('no key update', { of: plans, skipLocked: true }),
  );
  return db
    .with(due)
    .update(plans)
    .set({ dueAt: clock() + LEASE })
    .where(inArray(plans.id, db.select().from(due)))
    .returning();
}

async function runPlan(services: Services, plan: Plan): Promise<void> {
  try {
    const proposal = await quotePeriod(services, plan);
    if (!proposal) return await finish(services, plan);
    const claimed = await claimPeriod(services, plan, proposal);
    if (claimed) await execute(services, claimed);
  } catch (error) {
    if (error instanceof Problem) return skip(services, plan, { key: error.key, values: error.values });
    services.log.warn({ err: error, planId: plan.id }, 'a plan could not be run');
    await explain(services, plan, { key: 'plans.skip.outage' });
  }
}

/** Gives nothing once the plan has run its course. */
async function quotePeriod(services: Services, plan: Plan): Promise<Proposal | undefined> {
  if (services.clock() >= plan.endsAt) return undefined;
  const { spent, unsettled } = await progressOf(services.db, plan);
  if (unsettled) throw new Problem('plans.skip.unsettled');
  const left = Big(plan.budget).minus(spent);
  if (left.lte(0)) return undefined;

  const desk = await deskOf(services, plan);
  const market = marketById(desk, plan.marketId);
  if (!market) throw new Problem('plans.skip.delisted', { symbol: plan.symbol });
  try {
    const terms = { ...plan, spend: decimal(min(plan.amount, left)) };
    return await quoteBuy(services, desk, market, terms, await readSnapshot(desk, market));
  } catch (error) {
    const isDust = error instanceof Problem && error.key === 'trade.problem.belowMinimum' && left.lt(plan.amount);
    if (isDust) return undefined;
    throw error;
  }
}

async function deskOf(services: Services, plan: Plan): Promise<Desk> {
  const [first, active] = await Promise.all([keyOf(services.db, plan), activeKeys(services, plan.userId)]);
  const key = active.find(({ venue, owner }) => venue === first.venue && owner === first.owner);
  if (!key) throw new Problem('plans.skip.noKey', { id: plan.venue });
  return deskFor(services, key);
}

/** Holds while the plan runs and no other worker has dealt with this period. */
const periodIsOpen = (plan: Plan): SQL | undefined =>
  and(eq(plans.id, plan.id), eq(plans.state, 'active'), eq(plans.nextAt, plan.nextAt));

/** Missed periods are dropped, and so is one that would follow a late buy by less than half a period. */
function nextPeriod({ nextAt: last, period, endsAt }: Plan, now: number): Pick<Plan, 'nextAt' | 'dueAt'> {
  const nextAt = last + Math.ceil((now - last) / period + 0.5) * period;
  return { nextAt, dueAt: Math.min(nextAt, endsAt) };
}

/** Stores the order, claims it and closes the period, all or nothing. The key is locked before the plan, as in a panic. */
async function claimPeriod(services: Services, plan: Plan, proposal: Proposal): Promise<Claim | undefined> {
  const { userId } = plan;
  const now = services.clock();
  try {
    return await services.db.transaction(async (tx) => {
      const order = await storeOrder(tx, proposal, { userId, command: '/plans', now, planId: plan.id });
      const press = { orderId: order.id, userId, reply: { inGroup: false }, unattended: true };
      const claimed = await claim({ ...services, db: tx }, press);
      const closed = await tx
        .update(plans)
        .set({ ...nextPeriod(plan, now), told: [] })
        .where(periodIsOpen(plan))
        .returning({ id: plans.id });
      // A limit was reached since the quote, or the plan was stopped. The next try finds out which.
      return claimed && closed.length > 0 && now < plan.endsAt ? claimed : tx.rollback();
    });
  } catch (error) {
    if (error instanceof TransactionRollbackError) return undefined;
    throw error;
  }
}

async function skip(services: Services, plan: Plan, reason: Reason): Promise<void> {
  await explain(services, plan, reason);
  await services.db.update(plans).set(nextPeriod(plan, services.clock())).where(periodIsOpen(plan));
}

/** Gives each reason once between two buys. */
function explain({ db, outbox }: Services, plan: Plan, reason: Reason): Promise<void> {
  return db.transaction(async (tx) => {
    const [news] = await tx
      .update(plans)
      .set({ told: sql`array_append(${plans.told}, ${reason.key})` })
      .where(and(periodIsOpen(plan), not(arrayContains(plans.told, [reason.key]))))
      .returning({ planId: plans.id });
    if (news) await outbox.put(tx, planSkipped, [{ to: { kind: 'user', id: plan.userId }, data: { ...news, reason } }]);
  });
}

function finish({ db, outbox }: Services, plan: Plan): Promise<void> {
  return db.transaction(async (tx) => {
    const [data] = await tx
      .update(plans)
      .set({ state: 'finished' })
      .where(periodIsOpen(plan))
      .returning({ planId: plans.id });
    if (data) await outbox.put(tx, planFinished, [{ to: { kind: 'user', id: plan.userId }, data }]);
  });
}
