import { and, eq, inArray, isNull, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { legs, type Outcome } from '../db/schema/orders.ts';
import type { Signed } from '../venues/action.ts';
import type { Leg } from './order.ts';

/**
 * Every change of a leg is conditional on the state and outcome that the worker saw, and on the claim, which a crash
 * of Postgres can undo. A worker that gets no leg back has been overtaken, and must leave that leg alone.
 */
async function move(db: Db, leg: Leg, from: Leg['state'][], change: Partial<Leg>): Promise<Leg | undefined> {
  const moved = await db
    .update(legs)
    .set(change)
    .where(
      and(
        eq(legs.orderId, leg.orderId),
        eq(legs.position, leg.position),
        inArray(legs.state, from),
        leg.outcome ? eq(legs.outcome, leg.outcome) : isNull(legs.outcome),
        sql`(select claimed_at from orders where id = order_id) is not null`,
      ),
    )
    .returning({ position: legs.position });
  return moved.length > 0 ? { ...leg, ...change } : undefined;
}

/** Bytes may leave only after this has returned the leg. */
export const storeSigned = (db: Db, leg: Leg, signed: Signed, signedAt: number): Promise<Leg | undefined> =>
  move(db, leg, ['waiting'], { state: 'signed', payload: signed.payload, deadline: signed.deadline, signedAt });

/** From here on, the failure of one copy proves nothing about the leg. */
export const markResent = (db: Db, leg: Leg): Promise<Leg | undefined> =>
  move(db, leg, ['signed', 'resent'], { state: 'resent' });

/** Records a failure that holds only if nobody else has signed the leg, or sent it again, in the meantime. */
export const settleFailed = (db: Db, leg: Leg, outcome: Outcome): Promise<Leg | undefined> =>
  move(db, leg, [leg.state], { state: 'settled', outcome });

/** Records what the venue has on record, which holds whoever sent it. */
export const settleProven = (db: Db, leg: Leg, outcome: Outcome): Promise<Leg | undefined> =>
  move(db, leg, leg.state === 'settled' ? ['settled'] : ['signed', 'resent'], { state: 'settled', outcome });
