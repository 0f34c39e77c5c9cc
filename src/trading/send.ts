import { setTimeout as sleep } from 'node:timers/promises';
import type { Db } from '../db/connect.ts';
import type { Outcome } from '../db/schema/orders.ts';
import { accessOf, findKey, type Key, markRevoked, signerOf } from '../keys/keys.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { AnyAction, Rehearsal, Signed, Stamp, Submission } from '../venues/action.ts';
import { NotSentError, RefusedError } from '../venues/errors.ts';
import { withPriority } from '../venues/http.ts';
import type { Venue } from '../venues/venue.ts';
import { markResent, settleFailed, settleProven, storeSigned } from './legs.ts';
import { freeChainNonce, inTurn, takeNonce, withChainNonce } from './nonce.ts';
import { isInDoubt, type Leg } from './order.ts';

/** Pauses before each look at an action that the venue has only queued, in milliseconds. */
const QUEUED_PAUSES = [0, 350, 700, 1400, 2800];

const HISTORY_LAG = MINUTE;

type Rehearsed = Rehearsal & { askedAt: number };

interface Attempt {
  leg: Leg;
  /** Set once the bytes have left. */
  sent?: { key: Key; queued: boolean };
}

/**
 * Signs a waiting leg, stores the bytes, sends them, and records what is known of the result.
 * `claimed` is its key with an unused nonce, where the claim has taken one.
 */
export async function sendLeg(services: Services, waiting: Leg, claimed?: Key): Promise<Leg> {
  if (!services.venues.ids.includes(waiting.venue)) return giveUp(services, waiting, 'noKey');
  const venue = await services.venues.get(waiting.venue);
  const rehearsed = venue.rehearse && (await rehearse(services, venue, waiting, claimed));
  if (rehearsed && !('plan' in rehearsed)) return rehearsed;
  const attempt = venue.serial
    ? await inTurn(services, waiting.keyId, (key) => signAndSend(services, venue, waiting, key, rehearsed))
    : await signAndSend(services, venue, waiting, claimed ?? (await takeNonce(services, waiting.keyId)), rehearsed);
  if (!attempt) return giveUp(services, waiting, 'interrupted');

  const { sent } = attempt;
  let { leg } = attempt;
  if (!sent) return leg;
  for (const pause of sent.queued ? QUEUED_PAUSES : [0]) {
    if (!isInDoubt(leg)) break;
    if (pause > 0) await sleep(pause);
    leg = await withPriority('order', () => lookUpLeg(services, leg, sent.key));
  }
  return leg;
}

/** Gives the leg instead, settled, if it cannot go ahead. Nothing has been signed, so any failure is a certain one. */
async function rehearse(
  services: Services,
  venue: Venue<AnyAction>,
  leg: Leg,
  claimed?: Key,
): Promise<Rehearsed | Leg | undefined> {
  const { db, clock, log, vault } = services;
  const key = claimed ?? (await findKey(db, leg.keyId));
  if (key?.status !== 'active') return giveUp(services, leg, 'noKey');
  const askedAt = clock();
  try {
    const rehearsal = await withPriority('order', async () => venue.rehearse?.(leg.action, accessOf(vault, key)));
    return rehearsal && { ...rehearsal, askedAt };
  } catch (error) {
    log.warn({ err: error, orderId: leg.orderId }, 'rehearsal failed');
    return fail(services, leg, key, failure(error) ?? { status: 'notSent', cause: 'unreachable' });
  }
}

async function signAndSend(
  services: Services,
  venue: Venue<AnyAction>,
  waiting: Leg,
  key: Key | undefined,
  rehearsed?: Rehearsed,
): Promise<Attempt> {
  const { db, clock, log, vault } = services;
  if (key?.status !== 'active') return { leg: await giveUp(services, waiting, 'noKey') };

  const signAndStore = async (tx: Db, slot: Pick<Stamp, 'nonce' | 'tries'>): Promise<Leg> => {
    const stamp = { clientId: waiting.clientId, now: clock(), plan: rehearsed?.plan, ...slot };
    let signed: Signed;
    try {
      signed = await venue.sign(waiting.action, signerOf(vault, key), stamp);
    } catch (error) {
      log.error({ err: error, orderId: waiting.orderId }, 'could not sign');
      return (await settleFailed(tx, waiting, failure(error) ?? NO_KEY)) ?? waiting;
    }
    return (await storeSigned(tx, waiting, signed, stamp.now)) ?? waiting;
  };
  const leg = await (rehearsed
    ? withChainNonce(db, key.id, rehearsed, signAndStore)
    : signAndStore(db, { nonce: key.nonce }));
  if (leg.state !== 'signed') return { leg };
  // Not every venue enforces the deadline, and storing may have stalled.
  if (clock() >= submissionOf(leg).deadline) return { leg: await giveUp(services, leg, 'interrupted') };

  const answer = await withPriority('order', () => venue.send(submissionOf(leg), accessOf(vault, key))).catch(
    (error: unknown) => {
      log.warn({ err: error, orderId: leg.orderId }, 'send failed');
      return failure(error) ?? 'unknown';
    },
  );
  if (answer === 'pending' || answer === 'unknown') return { leg, sent: { key, queued: answer === 'pending' } };
  if (answer.status === 'open' || answer.status === 'closed') {
    return { leg: (await settleProven(db, leg, answer)) ?? leg };
  }
  return { leg: await fail(services, leg, key, answer, rehearsed !== undefined) };
}

/** Records a certain failure. The nonce is freed only with it, since a leg that was sent again may yet be mined. */
async function fail(services: Services, leg: Leg, key: Key, outcome: Outcome, holdsNonce = false): Promise<Leg> {
  const { db } = services;
  if (outcome.status === 'rejected' && outcome.reason === 'keyRevoked') await markRevoked(db, services, key);
  if (!holdsNonce) return (await settleFailed(db, leg, outcome)) ?? leg;
  return db.transaction(async (tx) => {
    const failed = await settleFailed(tx, leg, outcome);
    if (failed) await freeChainNonce(tx, leg);
    return failed ?? leg;
  });
}

const NO_KEY: Outcome = { status: 'notSent', cause: 'noKey' };

/** Only these two errors prove that nothing happened. Any other, a bug included, leaves the leg in doubt. */
function failure(error: unknown): Outcome | undefined {
  if (error instanceof RefusedError) return { status: 'rejected', reason: error.reason, detail: error.message };
  if (error instanceof NotSentError) return { status: 'notSent', cause: 'unreachable' };
  return undefined;
}

export async function giveUp(
  { db }: Services,
  leg: Leg,
  cause: Extract<Outcome, { status: 'notSent' }>['cause'],
): Promise<Leg> {
  return (await settleFailed(db, leg, { status: 'notSent', cause })) ?? leg;
}

/** Asks the venue what became of a leg. A look-up that fails changes nothing. */
export async function lookUpLeg(services: Services, leg: Leg, key: Key): Promise<Leg> {
  try {
    const venue = await services.venues.get(leg.venue);
    const found = await venue.lookUp(submissionOf(leg), accessOf(services.vault, key));
    if (found === 'pending') return leg;
    const outcome = found === 'absent' ? whenAbsent(leg, services.clock()) : found;
    return (await settleProven(services.db, leg, outcome)) ?? leg;
  } catch (error) {
    services.log.warn({ err: error, orderId: leg.orderId }, 'look-up failed');
    return leg;
  }
}

/**
 * An order that was seen resting did run, even if the venue keeps no record once it is gone. It may also have just
 * filled and not be in the history yet, so it counts as ended only when it has stayed missing.
 */
function whenAbsent({ outcome }: Leg, now: number): Outcome {
  if (outcome?.status !== 'open') return { status: 'absent' };
  const missingSince = outcome.missingSince ?? now;
  return { ...outcome, missingSince, status: now - missingSince < HISTORY_LAG ? 'open' : 'closed' };
}

/** Sends the stored bytes again, if the venue cannot run them twice. Only success counts: the first copy may have run. */
export async function resendLeg(services: Services, inDoubt: Leg, key: Key): Promise<Leg> {
  const { db, clock, log, vault } = services;
  const venue = await services.venues.get(inDoubt.venue);
  if (!venue.dedupes || key.status !== 'active' || clock() >= submissionOf(inDoubt).deadline) return inDoubt;

  const leg = await markResent(db, inDoubt);
  if (!leg) return inDoubt;
  try {
    const answer = await withPriority('order', () => venue.send(submissionOf(leg), accessOf(vault, key)));
    return answer === 'pending' ? leg : ((await settleProven(db, leg, answer)) ?? leg);
  } catch (error) {
    log.warn({ err: error, orderId: leg.orderId }, 'resend failed');
    return leg;
  }
}

function submissionOf({ action, clientId, payload, deadline, signedAt }: Leg): Submission<AnyAction> {
  if (payload === null || deadline === null || signedAt === null) throw new Error('The leg has not been signed.');
  return { action, clientId, payload, deadline, signedAt };
}
