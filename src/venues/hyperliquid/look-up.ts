import Big from 'big.js';
import * as z from 'zod';
import { decimal, sum } from '../../lib/decimal.ts';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';
import type { Fill } from '../account.ts';
import type { CancelAction, LeverageAction, Rejection, Result, Submission } from '../action.ts';
import { zDecimal } from '../answer.ts';
import { total } from '../total.ts';
import { readTerms } from './account.ts';
import type { Api } from './api.ts';
import { readFills } from './history.ts';
import { dexOf, onDex } from './names.ts';
import { readPerpState } from './perp-state.ts';
import { reasonFor } from './refusals.ts';
import { cloidOf } from './wire.ts';

type Outcome = Result | Rejection | 'pending' | 'absent';

const OrderStatus = z.discriminatedUnion('status', [
  z.object({ status: z.literal('unknownOid'), order: z.undefined().optional() }),
  z.object({
    status: z.literal('order'),
    order: z.object({
      status: z.string(),
      statusTimestamp: z.number(),
      order: z.object({ oid: z.int(), sz: zDecimal, origSz: zDecimal, timestamp: z.number() }),
    }),
  }),
]);

const RestingOrders = z.array(z.object({ oid: z.int(), cloid: z.string().nullish() }));

/** How far reads may trail what the venue has done. */
const LAG = 10 * SECOND;
/** How long fills that fall short of an order's own record are waited for. */
const FILLS_LAG = 2 * MINUTE;

export async function lookUp(api: Api, clock: Clock, submission: Submission, user: string): Promise<Outcome> {
  // Established first: an action that is missing now could still arrive before a later reading of the clock.
  const expired = clock() > submission.deadline + LAG && (await hasExpiredAtVenue(api, submission, user));
  const { action } = submission;
  if (action.type === 'cancel') return lookUpCancel(api, action, user, expired);
  if (action.type === 'leverage') return lookUpLeverage(api, action, user, expired);

  const found = await findOrder(api, clock, submission, user);
  if (found || !expired) return found ?? 'pending';
  // One look-up that says "unknown" is thin proof, and a stop that is called absent gets placed again.
  const resting = await findResting(api, submission, user);
  if (resting) return action.type === 'trigger' ? { status: 'open', orderId: resting } : 'pending';
  // The venue forgets old orders sooner than their fills.
  const fills = await readFills(api, user, submission.signedAt - MINUTE, cloidOf(submission.clientId));
  return fills[0] ? { status: 'closed', orderId: fills[0].orderId, filled: filled(fills) } : 'absent';
}

async function findResting(api: Api, { action, clientId }: Submission, user: string): Promise<string | undefined> {
  if (action.type === 'order' && action.timeInForce === 'ioc') return undefined;
  const open = await api.info({ type: 'frontendOpenOrders', user, ...onDex(dexOf(action.market.id)) }, RestingOrders);
  return open.find(({ cloid }) => cloid === cloidOf(clientId))?.oid.toString();
}

/** The venue's clock decides, and ours may run ahead of it. */
async function hasExpiredAtVenue(api: Api, { deadline }: Submission, user: string): Promise<boolean> {
  const { time } = await readPerpState(api, user);
  return time === undefined || time > deadline;
}

export async function findOrder(
  api: Api,
  clock: Clock,
  { clientId }: Submission,
  user: string,
): Promise<Result | Rejection | 'pending' | undefined> {
  const { order: record } = await api.info({ type: 'orderStatus', user, oid: cloidOf(clientId) }, OrderStatus);
  if (!record) return undefined;
  const { status, statusTimestamp, order } = record;
  const orderId = String(order.oid);
  const traded = Big(order.origSz).minus(order.sz);
  if (status === 'open' && traded.eq(0)) return { status, orderId };

  // The record has no prices, so those come from the fills, which may trail it.
  const fills = (await readFills(api, user, order.timestamp)).filter((fill) => fill.orderId === orderId);
  const incomplete = sum(fills.map(({ size }) => size)).lt(traded) || (status === 'triggered' && fills.length === 0);
  if (incomplete && clock() < statusTimestamp + FILLS_LAG) return 'pending';
  if (fills.length > 0) return { status: status === 'open' ? 'open' : 'closed', orderId, filled: filled(fills) };
  if (/rejected$/i.test(status)) return { status: 'rejected', reason: reasonFor(status), detail: status };
  if (status === 'filled' || traded.gt(0)) return 'pending';
  return { status: 'closed', orderId };
}

const filled = (fills: Fill[]): Result['filled'] => ({
  ...total(fills),
  fee: decimal(sum(fills.map(({ fee }) => fee))),
});

/** A cancel leaves no record of its own, so the order that it names tells. */
async function lookUpCancel(api: Api, { orderId }: CancelAction, user: string, expired: boolean): Promise<Outcome> {
  const { order } = await api.info({ type: 'orderStatus', user, oid: Number(orderId) }, OrderStatus);
  if (order && /cancel(ed)?$/i.test(order.status)) return { status: 'closed', orderId };
  if (order?.status === 'open') return expired ? 'absent' : 'pending';
  return order || expired
    ? { status: 'rejected', reason: 'orderGone', detail: order?.status ?? 'unknownOid' }
    : 'pending';
}

/** Nor does a change of leverage, so the setting itself tells. */
async function lookUpLeverage(api: Api, action: LeverageAction, user: string, expired: boolean): Promise<Outcome> {
  const { leverage } = await readTerms(api, user, action.market);
  if (leverage === action.leverage) return { status: 'closed' };
  return expired ? 'absent' : 'pending';
}
