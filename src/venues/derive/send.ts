import * as z from 'zod';
import type { Access } from '../account.ts';
import type { AnyAction, Rejection, Result, Submission } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Api } from './api.ts';
import { OrderRow, outcomeOf } from './orders.ts';
import { Execution, executionOutcome } from './rfq.ts';
import { readPayload } from './sign.ts';
import { Acknowledgement, confirmTransfer } from './transfer.ts';

const Placement = z.object({ order: OrderRow });
const Cancellation = z.object({ order_id: z.string() });

export async function send(api: Api, submission: Submission<AnyAction>, access: Access): Promise<Result | 'pending'> {
  const outcome = await post(api, submission, access);
  if (outcome !== 'pending' && outcome.status === 'rejected') throw new RefusedError(outcome.reason, outcome.detail);
  return outcome;
}

async function post(
  api: Api,
  { action, payload }: Submission<AnyAction>,
  access: Access,
): Promise<Result | Rejection | 'pending'> {
  const { method, params } = readPayload(payload);
  const call = api.as(access);
  switch (action.type) {
    case 'cancel':
      return { status: 'closed', orderId: (await call(method, params, Cancellation)).order_id };
    case 'quote':
      return executionOutcome(await call(method, params, Execution));
    case 'transfer':
      return confirmTransfer(api, await call(method, params, Acknowledgement));
    default:
      return outcomeOf((await call(method, params, Placement)).order);
  }
}
