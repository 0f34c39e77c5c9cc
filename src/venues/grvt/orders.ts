import * as z from 'zod';
import { decimal, sum } from '../../lib/decimal.ts';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';
import type { Access, Fill } from '../account.ts';
import type { Rejection, Result, Submission } from '../action.ts';
import { total } from '../total.ts';
import { Order, readFills, readOpenOrders, readSummary, readTerms } from './account.ts';
import type { Api } from './api.ts';
import { REJECTIONS, unlessNotFound } from './refusals.ts';
import { isImmediate } from './sign.ts';
import { clientOrderId, resultOf } from './wire.ts';

type Outcome = Result | Rejection | 'pending' | 'absent';

const Receipt = resultOf(z.object({}));
const Success = z.object({ success: z.literal(true) });

/** How far reads may trail what the venue has done. */
const LAG = 15 * SECOND;

export async function send(api: Api, { action, payload }: Submission, access: Access): Promise<Result | 'pending'> {
  if (action.type === 'leverage') {
    await api.write(access, 'set_initial_leverage', payload, Success);
    return { status: 'closed' };
  }
  // Both answers only say that the request is in the queue.
  await api.write(access, action.type === 'cancel' ? 'cancel_order' : 'create_order', payload, Receipt);
  return 'pending';
}

/** Only an immediate order has a deadline that the venue enforces, so nothing else can be proven absent. */
export async function lookUp(api: Api, clock: Clock, submission: Submission, access: Access): Promise<Outcome> {
  const { action, deadline, signedAt } = submission;
  if (action.type === 'cancel') return lookUpCancel(api, access, action.orderId);
  if (action.type === 'leverage') {
    const { leverage } = await readTerms(api, access, action.market, clock());
    return leverage === action.leverage ? { status: 'closed' } : 'pending';
  }

  // Established first, and by the venue's clock: an order that is missing now could still arrive before its expiry.
  const expired =
    isImmediate(action) && clock() > deadline + LAG && (await readSummary(api, access)).event_time > deadline + LAG;
  const id = clientOrderId(submission.clientId);
  const ownFills = (): Promise<Fill[]> => readFills(api, access, signedAt - MINUTE, id);
  const order = await findOrder(api, access, { client_order_id: id });
  if (!order) {
    if (!expired) return 'pending';
    const fills = await ownFills();
    return fills[0] ? { status: 'closed', orderId: fills[0].orderId, filled: total(fills) } : 'absent';
  }

  const { order_id: orderId, state } = order;
  if (state.status === 'PENDING') {
    // No source says which status a stop has while it waits.
    const waits = action.type === 'trigger' && (await readOpenOrders(api, access)).some((open) => open.id === orderId);
    return waits ? { status: 'open', orderId } : 'pending';
  }
  if (state.status === 'OPEN' && isImmediate(action)) return 'pending';
  if (state.traded_size === '0') return untraded(order);

  // The fee is only in the fills, and is not worth holding the receipt for.
  const fills = await ownFills().catch(() => []);
  const fee = sum(fills.map(({ size }) => size)).eq(state.traded_size)
    ? decimal(sum(fills.map((fill) => fill.fee)))
    : undefined;
  const filled = { size: state.traded_size, price: state.avg_fill_price, fee };
  return { status: state.status === 'OPEN' ? 'open' : 'closed', orderId, filled };
}

const findOrder = (api: Api, access: Access, query: Record<string, string>): Promise<Order | undefined> =>
  api.readAs(access, 'order', query, resultOf(Order)).catch(unlessNotFound);

function untraded({ order_id: orderId, state: { status, reject_reason: detail } }: Order): Outcome {
  if (status === 'OPEN') return { status: 'open', orderId };
  // The second is the record of a repeated copy, and says nothing of the first.
  if (status === 'FILLED' || detail === 'OVERLAPPING_CLIENT_ORDER_ID') return 'pending';
  const reason = REJECTIONS[detail];
  if (status === 'REJECTED' || reason) return { status: 'rejected', reason: reason ?? 'other', detail };
  return { status: 'closed', orderId };
}

/** A cancel leaves no record of its own, so the order that it names tells. */
async function lookUpCancel(api: Api, access: Access, orderId: string): Promise<Outcome> {
  const status = (await findOrder(api, access, { order_id: orderId }))?.state.status;
  if (status === 'CANCELLED') return { status: 'closed', orderId };
  if (status === 'OPEN' || status === 'PENDING') return 'pending';
  if (!status && (await readOpenOrders(api, access)).some(({ id }) => id === orderId)) return 'pending';
  return { status: 'rejected', reason: 'orderGone', detail: status ?? 'Not found' };
}
