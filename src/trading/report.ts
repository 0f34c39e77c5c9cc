import Big from 'big.js';
import { and, eq, isNull, ne, or, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { defineNotice, type Letter } from '../db/outbox.ts';
import { keys } from '../db/schema/keys.ts';
import { legs, orders } from '../db/schema/orders.ts';
import { accessOf } from '../keys/keys.ts';
import { type Decimal, decimal, toStep } from '../lib/decimal.ts';
import { dayNumber, MINUTE, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { withPriority } from '../venues/http.ts';
import { isFinished, isInDoubt, isResting, mainLeg, type Order, resultOf, tookEffect } from './order.ts';
import { keyOf } from './orders.ts';
import { holding } from './sizing.ts';

interface Receipt {
  orderId: string;
  final: boolean;
}

/** Holds no result: the receipt is drawn from the order as it stands when it is sent. */
export const receiptNotice = defineNotice<Receipt>('receipt', 'receipts');

/** An edit makes no sound, so after this long the result comes as a new message too. */
const STILL_WATCHING = 5 * MINUTE;

/** Ends an order whose legs are all settled, or says that it is still going. Either way in one transaction. */
export async function report(services: Services, order: Order): Promise<void> {
  if (isFinished(order)) await finish(services, order);
  else await postpone(services, order);
}

async function finish(services: Services, order: Order): Promise<void> {
  const positionAfter = await readPosition(services, order);
  await services.db.transaction(async (tx) => {
    const finished = await tx
      .update(orders)
      .set({ state: 'done', dueAt: null, positionAfter })
      .where(
        and(
          eq(orders.id, order.id),
          eq(orders.state, 'claimed'),
          // Another worker may have added a leg since this one looked.
          eq(tx.$count(legs, eq(legs.orderId, order.id)), order.legs.length),
        ),
      )
      .returning({ id: orders.id });
    if (finished.length === 0) return;
    await refund(tx, order);
    await services.outbox.put(tx, receiptNotice, letters(order, services.clock(), true));
  });
}

async function postpone({ db, clock, outbox }: Services, order: Order): Promise<void> {
  const now = clock();
  const reported = !order.legs.some(isInDoubt) && order.legs.some(isResting) ? 'resting' : 'checking';
  const age = now - (order.claimedAt ?? now);
  const pause = Math.min(Math.max(age / 10, 2 * SECOND), 15 * SECOND);
  const open = and(eq(orders.id, order.id), eq(orders.state, 'claimed'));

  await db.transaction(async (tx) => {
    await tx
      .update(orders)
      .set({ dueAt: Math.round(now + pause) })
      .where(open);
    const news = await tx
      .update(orders)
      .set({ reported })
      .where(and(open, or(isNull(orders.reported), ne(orders.reported, reported))))
      .returning({ id: orders.id });
    if (news.length > 0) await outbox.put(tx, receiptNotice, letters(order, now, false));
  });
}

/** The receipt replaces the card. What is shown in a group does not last, so the final one also goes in private. */
function letters(order: Order, now: number, final: boolean): Letter<Receipt>[] {
  const letter = { to: { kind: 'user' as const, id: order.userId }, data: { orderId: order.id, final } };
  const { origin, inGroup } = order.reply ?? {};
  if (!origin) return [letter];
  const late = now - (order.claimedAt ?? now) > STILL_WATCHING;
  const hasTraded = order.legs.some((leg) => isResting(leg) && tookEffect(leg));
  return (final || hasTraded) && (inGroup || late)
    ? [{ ...letter, origin, editOnly: true }, letter]
    : [{ ...letter, origin }];
}

/** Gives back to the day's limit the part of an entry that neither traded nor rests. */
async function refund(tx: Db, order: Order): Promise<void> {
  const entry = mainLeg(order);
  if (order.risk === null || order.claimedAt === null || (entry && isResting(entry))) return;
  // A quote trades whole or not at all.
  const size = entry?.action.size ?? 1;
  const unfilled = Big(size).minus(entry ? (resultOf(entry)?.filled?.size ?? 0) : Number(order.legs.some(tookEffect)));
  if (unfilled.lte(0)) return;

  const unused = decimal(toStep(unfilled.times(order.risk).div(size), '1e-8', 'down'));
  await tx
    .update(keys)
    .set({ spent: sql`greatest(0, ${keys.spent} - ${unused})` })
    .where(and(eq(keys.id, order.keyId), eq(keys.spentDay, dayNumber(order.claimedAt))));
}

/** Other orders may have moved the position since the card, so it is read afresh or left off the receipt. */
async function readPosition({ db, log, vault, venues }: Services, order: Order): Promise<Decimal | null> {
  const entry = mainLeg(order);
  if (!entry || !tookEffect(entry)) return null;
  try {
    const [venue, key] = await Promise.all([venues.get(entry.venue), keyOf(db, entry)]);
    const account = await withPriority('background', () => venue.account(accessOf(vault, key)));
    return holding(account, entry.action.market);
  } catch (error) {
    log.debug({ err: error, orderId: order.id }, 'no position for the receipt');
    return null;
  }
}
