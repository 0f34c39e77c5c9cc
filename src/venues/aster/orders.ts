import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import { type Clock, MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { Action, Rejection, Result, Submission } from '../action.ts';
import { zDecimal } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import { readTerms } from './account.ts';
import type { Api } from './api.ts';
import { ignoring } from './refusals.ts';

const Order = z.object({
  orderId: z.string(),
  status: z.enum(['NEW', 'PARTIALLY_FILLED', 'FILLED', 'CANCELED', 'REJECTED', 'EXPIRED']),
  executedQty: zDecimal,
  avgPrice: zDecimal.default('0'),
  cumQuote: zDecimal.default('0'),
});
type Order = z.infer<typeof Order>;

/** There is no expiry field, but a nonce is refused once it is a minute old. */
const NONCE_WINDOW = MINUTE;

const isOpen = ({ status }: Order): boolean => status === 'NEW' || status === 'PARTIALLY_FILLED';

function outcomeOf(action: Action, order: Order): Result | Rejection | 'pending' {
  const { orderId, status, executedQty: size, avgPrice, cumQuote } = order;
  if (isOpen(order) && action.type === 'order' && action.timeInForce === 'ioc') return 'pending';
  if (status === 'REJECTED') return { status: 'rejected', reason: 'other', detail: status };
  const result: Result = { status: isOpen(order) ? 'open' : 'closed', orderId };
  if (size === '0') return status === 'FILLED' ? 'pending' : result;
  const price = avgPrice === '0' ? decimal(Big(cumQuote).div(size).round(10)) : avgPrice;
  return price === '0' ? 'pending' : { ...result, filled: { size, price } };
}

export async function send(api: Api, { action, payload }: Submission, access: Access): Promise<Result | 'pending'> {
  if (action.type === 'leverage') {
    await api.write(access, 'POST', 'leverage', payload, z.object({ leverage: z.coerce.number() }));
    return { status: 'closed' };
  }
  if (action.type === 'cancel') {
    const { status, orderId } = await api.write(access, 'DELETE', 'order', payload, Order);
    return status === 'CANCELED' ? { status: 'closed', orderId } : 'pending';
  }
  const outcome = outcomeOf(action, await api.write(access, 'POST', 'order', payload, Order));
  if (outcome !== 'pending' && outcome.status === 'rejected') throw new RefusedError(outcome.reason, outcome.detail);
  return outcome;
}

export async function lookUp(
  api: Api,
  clock: Clock,
  { action, clientId, deadline }: Submission,
  access: Access,
): Promise<Result | Rejection | 'pending' | 'absent'> {
  // Established first, and by the venue's clock: an action that is missing now could still arrive before then.
  const lapsesAt = deadline + NONCE_WINDOW + MINUTE / 2;
  const lapsed =
    clock() > lapsesAt && (await api.read('time', {}, 1, z.object({ serverTime: z.number() }))).serverTime > lapsesAt;
  const missing = lapsed ? 'absent' : 'pending';

  if (action.type === 'leverage') {
    const { leverage } = await readTerms(api, access, action.market);
    return leverage === action.leverage ? { status: 'closed' } : missing;
  }
  const target = action.type === 'cancel' ? { orderId: action.orderId } : { origClientOrderId: clientId };
  const order = await api
    .readAs(access, 'order', { symbol: action.market.id, ...target }, 1, Order)
    .catch(ignoring('orderGone'));
  if (action.type !== 'cancel') return order ? outcomeOf(action, order) : missing;

  // A cancel leaves no record of its own, so the order that it names tells.
  if (order?.status === 'CANCELED') return { status: 'closed', orderId: order.orderId };
  if (order ? isOpen(order) : !lapsed) return missing;
  return { status: 'rejected', reason: 'orderGone', detail: order?.status ?? 'no such order' };
}
