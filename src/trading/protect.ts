import { and, eq } from 'drizzle-orm';
import { keys } from '../db/schema/keys.ts';
import { legs, orders } from '../db/schema/orders.ts';
import { accessOf, type Key } from '../keys/keys.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import {
  isResting,
  type Leg,
  lastTries,
  mainLeg,
  type Order,
  resultOf,
  tookEffect,
  triesLike,
  triesOf,
} from './order.ts';
import { keyOf, newLeg } from './orders.ts';

const STOP_ATTEMPTS = 10;
/** A later close or cancel might hit a position that the user has opened since. A stop has no such limit. */
export const EXIT_WINDOW = 5 * MINUTE;

export const wasRateLimited = ({ outcome }: Leg): boolean =>
  outcome?.status === 'rejected' && outcome.reason === 'rateLimited';

/** The venue was out of reach or busy, so another try at once would fare no better. */
const wasTurnedAway = (leg: Leg): boolean =>
  (leg.outcome?.status === 'notSent' && leg.outcome.cause === 'unreachable') || wasRateLimited(leg);

const wasLost = (leg: Leg): boolean =>
  wasTurnedAway(leg) ||
  leg.outcome?.status === 'absent' ||
  (leg.outcome?.status === 'notSent' && leg.outcome.cause === 'interrupted');

/** Whether a stop's new try should be left to the next tick. */
export function shouldPause(order: Order, { action, position }: Leg): boolean {
  const before = action.type === 'trigger' && triesOf(order, action.kind).findLast((leg) => leg.position < position);
  return before ? wasTurnedAway(before) : false;
}

/** Two workers would pick the same position, and the primary key stops the second. */
async function tryAgain({ db }: Services, order: Order, leg: Leg): Promise<void> {
  const again = newLeg(order.id, order.legs.length, { ...leg, needs: leg.needs ?? undefined });
  await db.insert(legs).values(again);
  order.legs.push(again);
}

/** A stop that provably never ran is tried again as a new leg. One that the venue judged and refused is not. */
export async function replaceLostStop(services: Services, order: Order, leg: Leg): Promise<void> {
  if (leg.action.type !== 'trigger' || !wasLost(leg)) return;
  const tries = triesOf(order, leg.action.kind);
  if (tries.at(-1) === leg && tries.filter(wasLost).length < STOP_ATTEMPTS) await tryAgain(services, order, leg);
}

const isExit = ({ protective, action }: Leg): boolean => protective && action.type !== 'trigger';

/** A close or cancel that met a rate limit has provably not run, and is tried until the exit window ends. */
export const deservesRetry = ({ clock }: Services, order: Order, leg: Leg): boolean =>
  isExit(leg) && wasRateLimited(leg) && clock() - (order.claimedAt ?? 0) < EXIT_WINDOW;

/** One after another, so that a worker adds a leg only if it has seen all the others. A later tick sends them. */
export async function replaceLimitedExits(services: Services, order: Order): Promise<void> {
  for (const leg of lastTries(order)) if (deservesRetry(services, order, leg)) await tryAgain(services, order, leg);
}

/** A key's new tries at closes and cancels that are yet to be sent. Closes come first, or cancels could starve them. */
export const waitingRetries = (order: Order, keyId: string): Leg[] =>
  order.legs
    .filter((leg) => leg.keyId === keyId && leg.state === 'waiting' && isExit(leg) && triesLike(order, leg).length > 1)
    .sort((a, b) => Number(a.action.type === 'cancel') - Number(b.action.type === 'cancel'));

/**
 * A resting entry may fill in parts, and a stop ends with the position that it guards. So after each new fill, a stop
 * that is no longer on the venue is placed again, and the user gets a new receipt.
 */
export async function guardNewFills(services: Services, order: Order, leg: Leg): Promise<void> {
  const { db, vault, venues } = services;
  const filled = leg === mainLeg(order) ? resultOf(leg)?.filled?.size : undefined;
  const { guardedSize } = order.details;
  if (leg.action.type !== 'order' || !filled || filled === guardedSize) return;
  const stops = (['sl', 'tp'] as const).flatMap((kind) => {
    const last = triesOf(order, kind).at(-1);
    return last ? [{ kind, last }] : [];
  });
  if (stops.length === 0 || (!guardedSize && !isResting(leg))) return;

  if (guardedSize) {
    const access = accessOf(vault, await currentKey(services, leg));
    const { id } = leg.action.market;
    const open = (await (await venues.get(leg.venue)).openOrders(access)).filter(({ marketId }) => marketId === id);
    for (const { kind, last } of stops) {
      if (tookEffect(last) && !open.some(({ trigger }) => trigger?.kind === kind))
        await tryAgain(services, order, last);
    }
  }
  order.details = { ...order.details, guardedSize: filled };
  await db.update(orders).set({ details: order.details, reported: null }).where(eq(orders.id, order.id));
}

/** The leg's key or, if that has since been renewed, the one that now stands for the same account. */
export async function currentKey({ db, venues }: Services, leg: Leg): Promise<Key> {
  const key = await keyOf(db, leg);
  if (key.status === 'active') return key;
  const [renewed] = await db
    .select()
    .from(keys)
    .where(
      and(
        eq(keys.userId, key.userId),
        eq(keys.venue, key.venue),
        eq(keys.network, key.network),
        eq(keys.owner, key.owner),
        eq(keys.status, 'active'),
      ),
    );
  const field = renewed && (await venues.get(key.venue)).link?.accountField;
  return renewed && (!field || renewed.profile[field] === key.profile[field]) ? renewed : key;
}

/** A stop may wait for weeks on a resting entry, and must not die with a key that was renewed meanwhile. */
export async function withCurrentKey(services: Services, leg: Leg): Promise<Leg> {
  const { id: keyId } = await currentKey(services, leg);
  if (keyId === leg.keyId) return leg;
  await services.db
    .update(legs)
    .set({ keyId })
    .where(and(eq(legs.orderId, leg.orderId), eq(legs.position, leg.position), eq(legs.state, 'waiting')));
  return { ...leg, keyId };
}
