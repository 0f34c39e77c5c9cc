import * as z from 'zod';
import type { Access } from '../account.ts';
import type { Result, Submission } from '../action.ts';
import { type Refusal, RefusedError, UnknownError } from '../errors.ts';
import { type Api, Write } from './api.ts';

/** One item of a batch can fail inside an answer that says "success". */
const Items = z.tuple([z.object({ code: z.number(), orderID: z.int().nullish(), error: z.string().nullish() })]);

/** The venue has no error codes. The first five sentences are on record; the rest match by their subject. */
const REASONS: [RegExp, Refusal][] = [
  [/cancel only mode/i, 'cancelOnly'],
  [/MissingOraclePrice/i, 'noOraclePrice'],
  [/^price is invalid/i, 'invalidPrice'],
  [/^quantity is invalid/i, 'invalidSize'],
  [/only market IOC orders/i, 'unsupported'],
  [/insufficient/i, 'insufficientFunds'],
  [/stop ?price is invalid/i, 'invalidTrigger'],
  [/min(imum)? ?notional/i, 'belowMinimum'],
  [/reduce.?only/i, 'nothingToReduce'],
  [/leverage.*(position|open order)/i, 'leverageLocked'],
  [/order ?not ?found/i, 'orderGone'],
  [/rate limit/i, 'rateLimited'],
];

/** A copy of these bytes came first, or the venue itself failed. */
const IN_DOUBT = /nonce|duplicate|internal|time(d )?out|deadline|unavailable/i;
/** A whole request can also fail after it has run, so only wording that faults the request counts as a refusal. */
const FAULTS_REQUEST = /invalid|rejected|not (allowed|found|supported)|cannot|must|required|exceed|api ?key/i;

export async function send(
  api: Api,
  { action, payload }: Submission,
  access: Access,
  isRevoked: (access: Access) => Promise<boolean>,
): Promise<Result | 'pending'> {
  async function fail(text: string, ofItem: boolean): Promise<never> {
    const reason = REASONS.find(([pattern]) => pattern.test(text))?.[1];
    if (IN_DOUBT.test(text) || !(ofItem || reason || FAULTS_REQUEST.test(text))) throw new UnknownError(text);
    // "API key not found" is also the answer to a wrong signature, so the key list decides.
    const revoked = /api ?key/i.test(text) && (await isRevoked(access).catch(() => false));
    throw new RefusedError(revoked ? 'keyRevoked' : (reason ?? 'other'), text);
  }

  const write = Write.parse(JSON.parse(payload));
  if (action.type === 'leverage') {
    const answer = await api.write(write, z.unknown().optional());
    return 'error' in answer ? fail(answer.error, false) : { status: 'closed' };
  }

  const answer = await api.write(write, Items);
  if ('error' in answer) return fail(answer.error, false);
  const [{ code, orderID, error }] = answer.data;
  if (code !== 0 || error) return fail((error ?? `code ${code}`).slice(0, 200), true);

  if (action.type === 'cancel') return { status: 'closed', orderId: action.orderId };
  // An order gets the same answer whether it filled, rests or lapsed.
  return action.type === 'trigger' && orderID ? { status: 'open', orderId: String(orderID) } : 'pending';
}
