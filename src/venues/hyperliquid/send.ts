import Big from 'big.js';
import * as z from 'zod';
import type { Access } from '../account.ts';
import type { Result, Submission } from '../action.ts';
import { zDecimal } from '../answer.ts';
import type { Api } from './api.ts';
import { errorFor } from './refusals.ts';

/** Refusals come inside HTTP 200: of the whole action here, and of one order in its status. */
const answer = <T>(response: z.ZodType<T>) =>
  z.discriminatedUnion('status', [
    z.object({ status: z.literal('ok'), response }),
    z.object({ status: z.literal('err'), response: z.string() }),
  ]);

const statuses = <T>(status: z.ZodType<T>) =>
  answer(z.object({ data: z.object({ statuses: z.tuple([z.union([z.object({ error: z.string() }), status])]) }) }));

export const PlainAnswer = answer(z.object({ type: z.literal('default') }));
const CancelAnswer = statuses(z.literal('success'));
const OrderAnswer = statuses(
  z.union([
    z.object({ resting: z.object({ oid: z.int() }) }),
    z.object({ filled: z.object({ oid: z.int(), totalSz: zDecimal, avgPx: zDecimal }) }),
    z.enum(['waitingForTrigger', 'waitingForFill']),
  ]),
);

export async function send(api: Api, { action, payload }: Submission, access: Access): Promise<Result | 'pending'> {
  if (action.type === 'leverage') {
    const plain = await api.exchange(payload, PlainAnswer);
    if (plain.status === 'err') throw errorFor(plain.response, access.signer);
    return { status: 'closed' };
  }

  const sent = await (action.type === 'cancel'
    ? api.exchange(payload, CancelAnswer)
    : api.exchange(payload, OrderAnswer));
  if (sent.status === 'err') throw errorFor(sent.response, access.signer);
  const [status] = sent.response.data.statuses;
  if (typeof status === 'object' && 'error' in status) throw errorFor(status.error, access.signer);

  if (action.type === 'cancel') return { status: 'closed', orderId: action.orderId };
  if (typeof status === 'string') return { status: 'open' };
  if ('resting' in status) return { status: 'open', orderId: String(status.resting.oid) };

  const { oid, totalSz, avgPx } = status.filled;
  // The answer does not say whether the rest of a limit order is on the book.
  if (action.type === 'order' && action.timeInForce === 'gtc' && Big(totalSz).lt(action.size)) return 'pending';
  return { status: 'closed', orderId: String(oid), filled: { size: totalSz, price: avgPx } };
}
