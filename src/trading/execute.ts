import type { Key } from '../keys/keys.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { type Claim, HEAD_START } from './claim.ts';
import { isInDoubt, isResting, type Leg, mayFollow, neededBy, type Order } from './order.ts';
import { keyOf, leaseDueOrders, loadOrder } from './orders.ts';
import { findPlan } from './plans.ts';
import {
  currentKey,
  deservesRetry,
  EXIT_WINDOW,
  guardNewFills,
  replaceLimitedExits,
  replaceLostStop,
  shouldPause,
  waitingRetries,
  wasRateLimited,
  withCurrentKey,
} from './protect.ts';
import { report } from './report.ts';
import { giveUp, lookUpLeg, resendLeg, sendLeg } from './send.ts';
import { isOvertakenTransfer } from './transfer.ts';

/** After Confirm, how long an entry may wait for the legs before it. */
const ENTRY_WINDOW = 30 * SECOND;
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
    const keyIds = new Set(order.legs.map((leg) => leg.keyId));
    await Promise.all([...keyIds].map((keyId) => advanceKey(services, order, keyId, claimed)));
    await replaceLimitedExits(services, order);
    await report(services, order);
  } catch (error) {
    services.log.error({ err: error, orderId: order.id }, 'order interrupted; the tick will take it over');
  }
}

async function advanceKey(services: Services, order: Order, keyId: string, claimed?: Key): Promise<void> {
  const known = order.legs.length;
  const retries = waitingRetries(order, keyId);
  for (const leg of retries) {
    const moved = await step(services, order, leg, claimed);
    order.legs[leg.position] = moved;
    // Some venues ban an address that goes on after a refusal.
    if (wasRateLimited(moved)) break;
  }
  for (const leg of order.legs) {
    if (leg.keyId !== keyId || retries.some(({ position }) => position === leg.position)) continue;
    if (leg.position >= known && shouldPause(order, leg)) continue;
    const moved = await step(services, order, leg, claimed);
    order.legs[leg.position] = moved;
    await guardNewFills(services, order, moved);
    await replaceLostStop(services, order, moved);
  }
}

async function step(services: Services, order: Order, leg: Leg, claimed: Key | undefined): Promise<Leg> {
  if (leg.state !== 'waiting') return claimed ? leg : revisit(services, order, leg);

  const needed = neededBy(order, leg);
  if (needed && !mayFollow(leg, needed)) {
    const mayYet = needed.state !== 'settled' || isResting(needed) || deservesRetry(services, order, needed);
    return mayYet ? leg : giveUp(services, leg, 'skipped');
  }
  if (!mayStart(leg, services.clock() - (order.claimedAt ?? 0), claimed !== undefined)) {
    return giveUp(services, leg, 'interrupted');
  }
  if (await isOvertakenTransfer(services, order)) return giveUp(services, leg, 'interrupted');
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
  const awaited = isResting(leg) && order.legs.some((other) => neededBy(order, other)?.position === leg.position);
  if (!isInDoubt(leg) && !awaited) return leg;

  const key = await (awaited ? currentKey(services, leg) : keyOf(services.db, leg));
  const found = await lookUpLeg(services, leg, key);
  // A stop may be signed long after its card has expired, and is wanted however late.
  const isWanted = leg.action.type === 'trigger' || services.clock() < order.expiresAt;
  return isInDoubt(found) && isWanted ? resendLeg(services, found, key) : found;
}
