import { sql } from 'drizzle-orm';
import { builtOnce } from '../db/built-once.ts';
import type { Db } from '../db/connect.ts';
import { legs, type Outcome } from '../db/schema/orders.ts';
import { iso } from '../lib/time.ts';
import type { Signed } from '../venues/action.ts';
import type { Leg } from './order.ts';

type Change = Pick<Leg, 'state'> & { outcome?: Outcome; payload?: string; signedAt?: number; deadline?: number };

const given = sql.placeholder;

const moveQuery = builtOnce((db) =>
  db
    .update(legs)
    .set({
      state: sql`${given('state')}`,
      outcome: sql`coalesce(${given('outcome')}, outcome)`,
      payload: sql`coalesce(${given('payload')}, payload)`,
      signedAt: sql`coalesce(${given('signedAt')}, signed_at)`,
      deadline: sql`coalesce(${given('deadline')}, deadline)`,
    })
    .where(sql`order_id = ${given('orderId')} and position = ${given('position')}
      and state = any(${given('from')}) and outcome is not distinct from ${given('seen')}
      and (select claimed_at from orders where id = order_id) is not null`)
    .returning({ position: legs.position }),
);

/**
 * Every change of a leg is conditional on the state and outcome that the worker saw, and on the claim, which a crash
 * of Postgres can undo. A worker that gets no leg back has been overtaken, and must leave that leg alone.
 */
async function move(db: Db, leg: Leg, from: Leg['state'][], change: Change): Promise<Leg | undefined> {
  const { state, outcome, payload = null, signedAt, deadline } = change;
  const moved = await moveQuery(db).execute({
    orderId: leg.orderId,
    position: leg.position,
    from,
    seen: leg.outcome && JSON.stringify(leg.outcome),
    state,
    outcome: outcome ? JSON.stringify(outcome) : null,
    payload,
    signedAt: signedAt === undefined ? null : iso(signedAt),
    deadline: deadline === undefined ? null : iso(deadline),
  });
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
