import { randomBytes } from 'node:crypto';
import { and, asc, eq, inArray, isNull, lt, lte, sql } from 'drizzle-orm';
import { builtOnce } from '../db/built-once.ts';
import type { Db } from '../db/connect.ts';
import { keys } from '../db/schema/keys.ts';
import { legs, orders } from '../db/schema/orders.ts';
import type { Key } from '../keys/keys.ts';
import type { ChatId } from '../lib/address.ts';
import { randomId } from '../lib/random.ts';
import { DAY, SECOND } from '../lib/time.ts';
import { type Leg, type LegProposal, type Order, type Proposal, reducesRisk } from './order.ts';

export const CARD_LIFETIME = 60 * SECOND;

export const newLeg = (orderId: string, position: number, { keyId, venue, action, needs }: LegProposal): Leg => ({
  orderId,
  position,
  keyId,
  venue,
  action,
  needs: needs ?? null,
  protective: reducesRisk(action),
  clientId: randomBytes(16).toString('hex'),
  state: 'waiting',
  payload: null,
  signedAt: null,
  deadline: null,
  outcome: null,
});

/** Stores a proposal as `quoted`. `command` is the line that would quote it afresh. */
export async function storeOrder(
  db: Db,
  proposal: Proposal,
  { userId, command, now, planId }: { userId: ChatId; command: string; now: number; planId?: string },
): Promise<Order> {
  const id = randomId();
  const newLegs = proposal.legs.map((leg, position) => newLeg(id, position, leg));
  const keyId = newLegs[0]?.keyId ?? proposal.keyId;
  if (!keyId) throw new Error('An order needs a key.');

  const row: Omit<Order, 'legs'> = {
    id,
    userId,
    keyId,
    planId: planId ?? null,
    kind: proposal.kind,
    state: 'quoted',
    command,
    details: proposal.details ?? {},
    risk: proposal.risk?.value ?? null,
    leverage: proposal.risk?.leverage ?? null,
    createdAt: now,
    expiresAt: now + CARD_LIFETIME,
    claimedAt: null,
    dueAt: null,
    reply: null,
    reported: null,
    positionAfter: null,
  };
  const insert = db.insert(orders).values(row).returning({ id: orders.id });
  await (newLegs.length > 0 ? db.with(db.$with('stored').as(insert)).insert(legs).values(newLegs) : insert);
  return { ...row, legs: newLegs };
}

const orderQuery = builtOnce((db) =>
  db
    .select()
    .from(orders)
    .leftJoin(legs, eq(legs.orderId, orders.id))
    .where(eq(orders.id, sql.placeholder('id')))
    .orderBy(asc(legs.position)),
);

/** One statement, so that the order and its legs are from the same moment. */
export async function loadOrder(db: Db, id: string): Promise<Order | undefined> {
  const rows = await orderQuery(db).execute({ id });
  return rows[0] && { ...rows[0].orders, legs: rows.flatMap((row) => row.legs ?? []) };
}

const keyQuery = builtOnce((db) =>
  db
    .select()
    .from(keys)
    .where(eq(keys.id, sql.placeholder('keyId'))),
);

/** Whatever its status: a disabled key still reads. */
export async function keyOf(db: Db, { keyId }: Pick<Leg, 'keyId'>): Promise<Key> {
  const [key] = await keyQuery(db).execute({ keyId });
  if (!key) throw new Error(`Key ${keyId} is gone.`);
  return key;
}

/** Ends a card that was never confirmed. False if it is not this user's, or no longer open. */
export async function closeCard(db: Db, id: string, userId: ChatId, state: 'cancelled' | 'expired'): Promise<boolean> {
  const closed = await db
    .update(orders)
    .set({ state })
    .where(and(eq(orders.id, id), eq(orders.userId, userId), eq(orders.state, 'quoted')))
    .returning({ id: orders.id });
  return closed.length > 0;
}

/** Leases orders that no worker is attending to, until `until`. */
export async function leaseDueOrders(db: Db, now: number, until: number, limit: number): Promise<string[]> {
  const due = db.$with('due').as(
    db
      .select({ id: orders.id })
      .from(orders)
      .where(and(eq(orders.state, 'claimed'), lte(orders.dueAt, now)))
      .orderBy(asc(orders.dueAt))
      .limit(limit)
      .for('update', { skipLocked: true }),
  );
  const leased = await db
    .with(due)
    .update(orders)
    .set({ dueAt: until })
    .where(inArray(orders.id, db.select().from(due)))
    .returning({ id: orders.id });
  return leased.map(({ id }) => id);
}

export async function hasUnsettledOrders(db: Db, keyId: string): Promise<boolean> {
  const [unsettled] = await db
    .select({ id: orders.id })
    .from(orders)
    .innerJoin(legs, eq(legs.orderId, orders.id))
    .where(and(eq(orders.state, 'claimed'), eq(legs.keyId, keyId)))
    .limit(1);
  return unsettled !== undefined;
}

/** An unconfirmed card is kept for a day, so that a late Confirm can still be answered with a fresh one. */
export async function pruneQuotes(db: Db, now: number): Promise<void> {
  await db.delete(orders).where(and(isNull(orders.claimedAt), lt(orders.expiresAt, now - DAY)));
}
