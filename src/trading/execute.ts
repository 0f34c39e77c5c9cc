import type { Key } from '../keys/keys.ts';
import { MINUTE, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { type Claim, HEAD_START } from './claim.ts';
import { isInDoubt, isResting, type Leg, mayFollow, type Order } from './order.ts';
import { keyOf, leaseDueOrders, loadOrder } from './orders.ts';
import { findPlan } from './plans.ts';
import { currentKey, guardNewFills, replaceLostStop, shouldPause, withCurrentKey } from './protect.ts';
import { report } from './report.ts';
import { giveUp, lookUpLeg, resendLeg, sendLeg } from './send.ts';

/** After Confirm, how long an entry may wait for the legs before it. */
const ENTRY_WINDOW = 30 * SECOND;
/** A later close or cancel might hit a position that the user has opened since. A stop has no such limit. */
const EXIT_WINDOW = 5 * MINUTE;
const RECOVERY = { batch: 25, batches: 8 };

/** Carries out an order that was just claimed. It never throws: the tick finishes whatever is left. */
export async function execute(services: Services, { order, key }: Claim): Promise<void> {
  await advance(services, order, key);
}

/** Takes over orders whose worker died, whose outcome is unknown, or whose stops wait for a resting entry. */
export async function recover(services: Services): Promise<void> {
  const { db, clock } = services;
  for (let batch = 0; batch < RECOVERY.batches; batch++) {
    const ids = await leaseDueOrders(db, clock(), clock() + HEAD_START, RECOVERY.batch);
    const due = await Promise.all(ids.map((id) => loadOrder(db, id)));
    await Promise.all(due.map((order) => order && advance(services, order)));
    if (ids.length < RECOVERY.batch) return;
  }
}

/** `claimed` is set only for the worker that took the Confirm. Keys go in parallel, so one slow venue holds up no other. */
async function advance(services: Services, stored: Order, claimed?: Key): Promise<void> {
  const order = { ...stored, legs: [...stored.legs] };
  try {
    await Promise.all(
      [...new Set(order.legs.map((leg) => leg.keyId))].map(async (keyId) => {
        for (const leg of order.legs) {
          if (leg.keyId !== keyId) continue;
          if (leg.position >= stored.legs.length && shouldPause(order, leg)) continue;
          const moved = await step(services, order, leg, claimed);
          order.legs[leg.position] = moved;
          await guardNewFills(services, order, moved);
          await replaceLostStop(services, order, moved);
        }
      }),
    );
    await report(services, order);
  } catch (error) {
    services.log.error({ err: error, orderId: order.id }, 'order interrupted; the tick will take it over');
  }
}

async function step(services: Services, order: Order, leg: Leg, claimed: Key | undefined): Promise<Leg> {
  if (leg.state !== 'waiting') return claimed ? leg : revisit(services, order, leg);

  const needed = leg.needs === null ? undefined : order.legs[leg.needs];
  if (needed && !mayFollow(leg, needed)) {
    return needed.state !== 'settled' || isResting(needed) ? leg : giveUp(services, leg, 'skipped');
  }
  if (!mayStart(leg, services.clock() - (order.claimedAt ?? 0), claimed !== undefined)) {
    return giveUp(services, leg, 'interrupted');
  }
  if (order.planId && (await findPlan(services.db, order.planId))?.state === 'stopped') {
    return giveUp(services, leg, 'planStopped');
  }
  if (!claimed && leg.action.type === 'trigger') return sendLeg(services, await withCurrentKey(services, leg));
  return sendLeg(services, leg, leg.position === 0 ? claimed : undefined);
}

function mayStart(leg: Leg, age: number, isClaimer: boolean): boolean {
  if (!leg.protective) return isClaimer && age < ENTRY_WINDOW;
  return leg.action.type === 'trigger' || leg.needs !== null || age < EXIT_WINDOW;
}

async function revisit(services: Services, order: Order, leg: Leg): Promise<Leg> {
  const awaited = isResting(leg) && order.legs.some((other) => other.needs === leg.position);
  if (!isInDoubt(leg) && !awaited) return leg;

  const key = await (awaited ? currentKey(services, leg) : keyOf(services.db, leg));
  const found = await lookUpLeg(services, leg, key);
  return isInDoubt(found) && services.clock() < order.expiresAt ? resendLeg(services, found, key) : found;
}
