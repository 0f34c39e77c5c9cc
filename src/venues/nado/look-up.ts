import Big from 'big.js';
import * as z from 'zod';
import { MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { CancelAction, OrderAction, Rejection, Result, Submission, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { VenueContext } from '../venue.ts';
import { hasCaughtUp } from './account.ts';
import type { Api } from './api.ts';
import { findFilled } from './fills.ts';
import { findResting, readTriggers, type Trigger } from './orders.ts';
import { reasonFor } from './refusals.ts';
import { writeOf } from './sign.ts';

type Finding = Result | Rejection | 'pending' | 'absent';

/** For a clock that differs from the venue's, and for the archive. */
const GRACE = MINUTE;

const Misfire = z.object({ triggered: z.object({ error_code: z.int(), error: z.string() }) });

export async function lookUp(api: Api, context: VenueContext, sent: Submission, access: Access): Promise<Finding> {
  const { action } = sent;
  const { digest: orderId } = writeOf(sent);
  const isOver = context.clock() >= sent.deadline + GRACE;
  const unseen = isOver ? 'absent' : 'pending';

  /** For an order that is not on the book. Anything short of a whole fill might only be the archive trailing. */
  async function ended({ size, market }: OrderAction | TriggerAction): Promise<Finding> {
    const first = await findFilled(api, orderId);
    if (first?.size === size) return { status: 'closed', orderId, filled: first };
    if (!(first || isOver) || !(await hasCaughtUp(api, access, market.id, context.clock()))) return 'pending';
    const filled = await findFilled(api, orderId);
    return filled ? { status: 'closed', orderId, filled } : unseen;
  }

  async function order(placed: OrderAction): Promise<Finding> {
    const resting = placed.timeInForce !== 'ioc' && (await findResting(api, placed.market.id, orderId));
    if (!resting) return ended(placed);
    if (resting.unfilled_amount === resting.amount) return { status: 'open', orderId };
    const filled = await findFilled(api, orderId);
    return filled ? { status: 'open', orderId, filled } : 'pending';
  }

  /** A key that has lost the slot can list nothing, and its stops ended with it. */
  async function triggerStatus(): Promise<Trigger['status'] | undefined> {
    try {
      const listed = await readTriggers(api, context, access, { digests: [orderId] });
      return listed.find((each) => each.order.digest === orderId)?.status;
    } catch (error) {
      if (error instanceof RefusedError && error.reason === 'keyRevoked') return undefined;
      throw error;
    }
  }

  async function trigger(placed: TriggerAction): Promise<Finding> {
    const status = await triggerStatus();
    if (typeof status === 'string') return { status: 'open', orderId };
    if (status && 'cancelled' in status) return { status: 'closed', orderId };
    if (status && 'internal_error' in status) {
      return { status: 'rejected', reason: 'other', detail: String(status.internal_error) };
    }
    const misfire = Misfire.safeParse(status).data?.triggered;
    return misfire
      ? { status: 'rejected', reason: reasonFor(misfire.error_code), detail: misfire.error }
      : ended(placed);
  }

  /** The venue keeps no record of a cancel, so it counts as done once its order is gone without having traded away. */
  async function cancel({ isTrigger, market, shown }: CancelAction): Promise<Finding> {
    const gone: Rejection = { status: 'rejected', reason: 'orderGone', detail: 'filled' };
    if (isTrigger) {
      const status = await triggerStatus();
      if (typeof status === 'string') return unseen;
      return status && 'triggered' in status ? gone : { status: 'closed' };
    }
    if (await findResting(api, market.id, orderId)) return unseen;
    if (!(await hasCaughtUp(api, access, market.id, context.clock()))) return 'pending';
    const filled = await findFilled(api, orderId);
    return filled && Big(filled.size).gte(shown?.size ?? 0) ? gone : { status: 'closed' };
  }

  if (action.type === 'order') return order(action);
  if (action.type === 'trigger') return trigger(action);
  return action.type === 'cancel' ? cancel(action) : 'absent';
}
