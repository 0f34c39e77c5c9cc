import Big from 'big.js';
import * as z from 'zod';
import { decimal, sum } from '../../lib/decimal.ts';
import { type Clock, HOUR, MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { AnyAction, CancelAction, Rejection, Result, Submission } from '../action.ts';
import { type Api, type Call, readPages } from './api.ts';
import { OrderList, OrderRow, outcomeOf, readFills } from './orders.ts';
import { CODES, orNothing } from './refusals.ts';
import { findExecution } from './rfq.ts';
import { readPayload, SIGNATURE_LIFE } from './sign.ts';
import { findTransfer } from './transfer.ts';
import { Placed } from './wire.ts';

type Outcome = Result | Rejection | 'pending' | 'absent';

/** How far history may trail. Transfers show in theirs only once they have settled. */
const LAG = { trades: MINUTE, transfers: HOUR };

export async function lookUp(
  api: Api,
  clock: Clock,
  submission: Submission<AnyAction>,
  access: Access,
): Promise<Outcome> {
  const { action, signedAt, clientId } = submission;
  const call = api.as(access);
  // Established first, and by the venue's clock: what is missing now could still arrive before a later reading.
  const limit = signedAt + SIGNATURE_LIFE + (action.type === 'transfer' ? LAG.transfers : LAG.trades);
  const expired = clock() > limit && (await api.public('public/get_time', {}, z.number())) > limit;

  if (action.type === 'cancel') return lookUpCancel(call, action, expired);
  if (action.type === 'transfer')
    return (await findTransfer(call, action, signedAt)) ?? (expired ? 'absent' : 'pending');

  const { nonce } = readPayload(submission.payload).params;
  const of = { subaccount_id: Placed.parse(action.context).subaccount };
  const since = signedAt - MINUTE;
  if (action.type === 'quote') {
    const execution = await findExecution(call, action, nonce);
    if (execution) return execution;
  } else {
    const isOurs = (row: OrderRow): boolean => row.nonce === nonce;
    // History is read last, so that an order which ends meanwhile is in one list or the other.
    const row =
      (await liveOrders(call, of, action.type === 'trigger')).find(isOurs) ??
      (await readPages(call, 'private/get_order_history', { ...of, from_timestamp: since }, OrderList)).find(isOurs);
    if (row) return outcomeOf(row);
  }
  if (!expired) return 'pending';

  const fills = await readFills(call, of, since, clientId);
  if (!fills[0]) return 'absent';
  const size = sum(fills.map((fill) => fill.size));
  const price = sum(fills.map((fill) => Big(fill.size).times(fill.price))).div(size);
  const filled = { size: decimal(size), price: decimal(price), fee: decimal(sum(fills.map(({ fee }) => fee))) };
  return { status: 'closed', orderId: fills[0].orderId, filled: action.type === 'quote' ? undefined : filled };
}

/** A stop is in a list of its own until it fires. */
async function liveOrders(call: Call, of: { subaccount_id: number }, withStops: boolean): Promise<OrderRow[]> {
  const stops = withStops ? await call('private/get_trigger_orders', of, OrderList) : [];
  return [...stops, ...(await call('private/get_open_orders', of, OrderList))];
}

/** A cancel leaves no record of its own, so the order that it names tells. */
async function lookUpCancel(
  call: Call,
  { orderId, isTrigger, context }: CancelAction,
  expired: boolean,
): Promise<Outcome> {
  const of = { subaccount_id: Placed.parse(context).subaccount };
  if ((await liveOrders(call, of, isTrigger)).some((row) => row.order_id === orderId))
    return expired ? 'absent' : 'pending';

  const row = await call('private/get_order', { ...of, order_id: orderId }, OrderRow).catch(
    orNothing(CODES.unknownOrder),
  );
  if (row?.order_status === 'cancelled') return { status: 'closed', orderId };
  const ended = row?.order_status === 'filled' || row?.order_status === 'expired';
  return ended || expired
    ? { status: 'rejected', reason: 'orderGone', detail: row?.order_status ?? 'unknown' }
    : 'pending';
}
