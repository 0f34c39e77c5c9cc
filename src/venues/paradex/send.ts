import * as z from 'zod';
import type { Clock } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { Result, Submission } from '../action.ts';
import { parseAnswer } from '../answer.ts';
import { NotSentError, RefusedError } from '../errors.ts';
import { type Api, Write } from './api.ts';
import { hasCode } from './refusals.ts';

const LeverageSet = z.object({ leverage: z.coerce.number() });
/** What a deleted subkey may get while its token lasts. A fault in our signer would get the same. */
const KEY_CODES = [
  'INVALID_TOKEN',
  'INVALID_SUBKEY',
  'INVALID_ORDER_SIGNATURE',
  'STARKNET_SIGNATURE_VERIFICATION_FAILED',
];

/** Success only queues an order or a cancel. The risk checks come afterwards. */
export async function send(
  api: Api,
  submission: Submission,
  access: Access,
  clock: Clock,
): Promise<Result | 'pending'> {
  // However a login fails, the action itself has not left.
  const token = await api.token(access).catch((cause: unknown) => {
    throw cause instanceof RefusedError ? cause : new NotSentError('Could not log in to the venue.', { cause });
  });
  if (clock() >= submission.deadline) throw new NotSentError('The login took until past the deadline.');

  try {
    const response = await api.write(Write.parse(JSON.parse(submission.payload)), token);
    if (submission.action.type !== 'leverage') return 'pending';
    return parseAnswer(response, LeverageSet).leverage === submission.action.leverage
      ? { status: 'closed' }
      : 'pending';
  } catch (error) {
    if (!hasCode(error, ...KEY_CODES)) throw error;
    const verdict = await api.logIn(access).catch((failure: unknown) => failure);
    throw verdict instanceof RefusedError && verdict.reason === 'keyRevoked' ? verdict : error;
  }
}
