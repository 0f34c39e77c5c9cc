import Big from 'big.js';
import { decimal } from '../../lib/decimal.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { CancelAction, Rejection, Result, Submission } from '../action.ts';
import { readTerms } from './account.ts';
import type { Api } from './api.ts';
import { type Order, readHistory, readMatches, readOrders } from './records.ts';
import { reasonFor } from './refusals.ts';

type Finding = Result | Rejection | 'pending';

/** For the 30 seconds that the server may work on a request, a clock that differs, and history that trails. */
const GRACE = 2 * MINUTE;

export async function lookUp(api: Api, sent: Submission, access: Access, now: number): Promise<Finding | 'absent'> {
  const { action, clientId } = sent;
  const isOver = now >= sent.deadline + GRACE;
  const unseen = isOver ? 'absent' : 'pending';
  if (action.type === 'cancel') return (await findCancel(api, access, action, isOver)) ?? unseen;
  if (action.type === 'leverage') {
    return (await readTerms(api, access, action.market)).leverage === action.leverage ? { status: 'closed' } : unseen;
  }

  const isOurs = (row: { client_id?: string | null }): boolean => row.client_id === clientId;
  const mayRest = action.type === 'trigger' || action.timeInForce !== 'ioc';
  // Open orders come first, so that one which closes between the two reads is in the second.
  const open = mayRest || isOver ? await readOrders(api, access, { market: action.market.id }) : [];
  const order = open.find(isOurs) ?? (await readHistory(api, access, { client_id: clientId })).find(isOurs);
  if (order) return fromOrder(order, mayRest);
  if (!isOver) return 'pending';
  return (await readMatches(api, access, sent.signedAt - GRACE)).some(isOurs) ? 'pending' : 'absent';
}

function fromOrder(order: Order, mayRest: boolean): Finding {
  const { id: orderId, status, avg_fill_price: price, cancel_reason: reason } = order;
  const size = decimal(Big(order.size).minus(order.remaining_size));
  if (size !== '0' && !price) return 'pending';
  const filled = size !== '0' && price ? { size, price } : undefined;

  if (status === 'OPEN' || status === 'UNTRIGGERED') return mayRest ? { status: 'open', orderId, filled } : 'pending';
  if (status !== 'CLOSED') return 'pending';
  if (filled || !reason || reason === 'USER_CANCELED') return { status: 'closed', orderId, filled };
  return { status: 'rejected', reason: reasonFor(reason), detail: reason };
}

/** Nothing while the order is still open. It may have filled while the cancel was queued. */
async function findCancel(
  api: Api,
  access: Access,
  action: CancelAction,
  isOver: boolean,
): Promise<Finding | undefined> {
  const query = { market: action.market.id };
  const isTarget = ({ id }: Order): boolean => id === action.orderId;
  if ((await readOrders(api, access, query)).some(isTarget)) return undefined;
  const ended = (await readHistory(api, access, query)).find(isTarget);
  const gone = (detail: string): Rejection => ({ status: 'rejected', reason: 'orderGone', detail });
  if (ended?.status !== 'CLOSED') return isOver ? gone('The order is no longer open.') : 'pending';
  return ended.remaining_size === '0' && !ended.cancel_reason ? gone('The order filled.') : { status: 'closed' };
}
