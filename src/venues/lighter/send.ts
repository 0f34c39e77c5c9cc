import * as z from 'zod';
import type { Access } from '../account.ts';
import type { Signed } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Api } from './api.ts';
import { hasCode, KEY_CODES } from './refusals.ts';
import { isRegistered } from './slots.ts';
import type { SignedTransaction } from './transaction.ts';

const Payload = z.object({ type: z.int(), info: z.string(), hash: z.string() });

export const transactionOf = ({ payload }: Signed): SignedTransaction => Payload.parse(JSON.parse(payload));

/** An order that will fill, rest or be thrown out gets the same answer, so success is only ever `pending`. */
export async function send(api: Api, signed: Signed, access: Access): Promise<'pending'> {
  try {
    await api.submit(transactionOf(signed), access);
    return 'pending';
  } catch (error) {
    // A fault in our signer would get the same codes, so only the venue's list of keys proves that ours is gone.
    if (hasCode(error, ...KEY_CODES) && !(await isRegistered(api, access).catch(() => true))) {
      throw new RefusedError('keyRevoked', error.message, { cause: error });
    }
    throw error;
  }
}
