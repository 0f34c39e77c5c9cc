import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { Action, Rejection, Result, Submission } from '../action.ts';
import { parseAnswer } from '../answer.ts';
import type { Refusal } from '../errors.ts';
import { type Api, zInteger } from './api.ts';
import { findFinishedOrder, findOrder, type Order } from './orders.ts';
import { CODES, noneIf, reasonFor } from './refusals.ts';
import { transactionOf } from './send.ts';
import { clientIndexOf } from './sign.ts';

type Finding = Result | Rejection | 'pending';

/** A standard account's order waits this many milliseconds, so an earlier look would only spend its budget. */
const TAKER_DELAY = 300;
/** For a clock that differs from the venue's, and for records that trail. */
const GRACE = MINUTE;

const TX_STATUS = { failed: 0, executed: 2 };
const Tx = z.object({ status: zInteger, event_info: z.string().optional() });
type Tx = z.infer<typeof Tx>;
/** `ae` is an error, `t` one match, and `to` our order with its status. */
const Event = z.object({
  ae: z.string().optional(),
  t: z.object({ s: z.number() }).nullish(),
  to: z.object({ st: z.number() }).nullish(),
});

/** The statuses of a cancelled order, by the number that events give them. */
const CANCELLED: Record<number, string> = {
  4: 'canceled',
  5: 'canceled-post-only',
  6: 'canceled-reduce-only',
  7: 'canceled-position-not-allowed',
  8: 'canceled-margin-not-allowed',
  9: 'canceled-too-much-slippage',
  10: 'canceled-not-enough-liquidity',
  11: 'canceled-self-trade',
  12: 'canceled-expired',
  13: 'canceled-oco',
  14: 'canceled-child',
  15: 'canceled-liquidation',
  16: 'canceled-invalid-balance',
};

/** Why an order that traded nothing was thrown out, by its status. */
const ENDINGS: Record<string, Refusal> = {
  'canceled-post-only': 'wouldCross',
  'canceled-reduce-only': 'nothingToReduce',
  'canceled-position-not-allowed': 'positionLimit',
  'canceled-margin-not-allowed': 'insufficientFunds',
  'canceled-invalid-balance': 'insufficientFunds',
  'canceled-too-much-slippage': 'noMatch',
  'canceled-not-enough-liquidity': 'noMatch',
};

const rejection = (reason: Refusal, detail: string): Rejection => ({ status: 'rejected', reason, detail });

export async function lookUp(
  api: Api,
  submission: Submission,
  access: Access,
  now: number,
): Promise<Finding | 'absent'> {
  const { action, signedAt, deadline } = submission;
  if (action.type === 'order' && now < signedAt + TAKER_DELAY) return 'pending';

  const isOrder = action.type === 'order' || action.type === 'trigger';
  const clientIndex = String(clientIndexOf(submission.clientId));
  const order = isOrder && (await findOrder(api, access, clientIndex));
  if (order) return fromOrder(order, action);

  const query = { by: 'hash', value: transactionOf(submission).hash };
  const tx = await api.read('tx', query, Tx, access).catch(noneIf(CODES.noTransaction));
  const refused = tx && refusalIn(tx);
  if (refused) return refused;
  // That an order's transaction ran does not say whether it filled.
  if (tx && tx.status >= TX_STATUS.executed && !isOrder) return { status: 'closed' };
  if (now < deadline + GRACE) return 'pending';

  const search = { clientIndex, marketId: action.market.id, since: signedAt - GRACE };
  const finished = isOrder && (await findFinishedOrder(api, access, search));
  if (finished) return fromOrder(finished, action);
  return tx ? vanished(tx) : 'absent';
}

function fromOrder(order: Order, action: Action): Finding {
  const { status, order_id: orderId, filled_base_amount: size } = order;
  const filled = Big(size).gt(0)
    ? { size, price: decimal(Big(order.filled_quote_amount).div(size).round(10)) }
    : undefined;

  if (status === 'filled' || status.startsWith('canceled')) {
    const reason = ENDINGS[status];
    return reason && !filled ? rejection(reason, status) : { status: 'closed', orderId, filled };
  }
  const rests =
    action.type === 'order'
      ? status === 'open' && action.timeInForce !== 'ioc'
      : status === 'pending' || status === 'open';
  return rests ? { status: 'open', orderId, filled } : 'pending';
}

const eventOf = ({ event_info: text }: Tx): z.infer<typeof Event> =>
  text ? parseAnswer({ status: 200, headers: {}, text }, Event) : {};

function refusalIn(tx: Tx): Rejection | undefined {
  const { ae: error } = eventOf(tx);
  if (error) return rejection(reasonFor(Number(/\b2\d{4}\b/.exec(error))), error);
  return tx.status === TX_STATUS.failed ? rejection('other', 'The transaction failed.') : undefined;
}

/** An order that was cancelled on arrival can vanish without any record but its transaction. */
function vanished(tx: Tx): Finding {
  const { to: order, t: match } = eventOf(tx);
  const status = order && CANCELLED[order.st];
  if (!status || match?.s) return 'pending';
  const reason = ENDINGS[status];
  return reason ? rejection(reason, status) : { status: 'closed' };
}
