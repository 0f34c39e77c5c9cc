import * as z from 'zod';
import type { Access } from '../account.ts';
import type { Result, Submission } from '../action.ts';
import { RefusedError } from '../errors.ts';
import { type Api, explainSigner } from './api.ts';
import { writeOf } from './sign.ts';

const Receipt = z.object({ cancelled_orders: z.array(z.unknown()).optional() }).nullish();

export async function send(api: Api, submission: Submission, access: Access): Promise<Result | 'pending'> {
  const { host, body, digest } = writeOf(submission);
  const receipt = await api.execute(host, body, Receipt).catch(explainSigner(api, access));
  const { type } = submission.action;
  // Success says nothing about fills.
  if (type === 'order') return 'pending';
  if (type === 'trigger') return { status: 'open', orderId: digest };
  if (host === 'gateway' && receipt?.cancelled_orders?.length === 0) {
    throw new RefusedError('orderGone', 'Nothing was cancelled.');
  }
  return { status: 'closed' };
}
