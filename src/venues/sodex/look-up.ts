import Big from 'big.js';
import { decimal, sum } from '../../lib/decimal.ts';
import { memo } from '../../lib/memo.ts';
import { type Clock, HOUR, MINUTE, SECOND } from '../../lib/time.ts';
import type { CancelAction, Rejection, Result, Submission } from '../action.ts';
import type { Venue } from '../venue.ts';
import { readTerms } from './account.ts';
import { type Api, engineOf } from './api.ts';
import { type Order, readExecutions, readPastOrders, readResting } from './records.ts';

type Outcome = Result | Rejection | 'pending' | 'absent';

/** History was seen to trail the engine by up to 6 seconds. */
const LAG = MINUTE;
/** Our clock may be ahead of the venue's. */
const SKEW = 5 * MINUTE;
const ENDED = new Set(['FILLED', 'CANCELED', 'REJECTED', 'EXPIRED']);

export function createLookUp(api: Api, clock: Clock): Venue['lookUp'] {
  // A reading costs a sixtieth of the minute's budget, so quick polls of one order share it.
  const recent = memo<Order[]>(clock, 2 * SECOND);

  /** `lapsed`: by the engine's own clock the nonce left its window, and history has had time to show the action. */
  async function readEngine({ action, deadline }: Submission, owner: string): Promise<[Order[], lapsed: boolean]> {
    const { orders, blockTime } = await readResting(api, owner, engineOf(action.market));
    return [orders, Math.min(blockTime, clock()) > deadline + LAG];
  }

  async function lookUpOrder(submission: Submission, owner: string): Promise<Outcome> {
    const { action, clientId, signedAt, deadline } = submission;
    const isOurs = ({ clOrdID }: { clOrdID: string }): boolean => clOrdID === clientId;
    const neverRests = action.type === 'order' && action.timeInForce === 'ioc';
    const [resting, lapsed] = neverRests && clock() < deadline ? [[], false] : await readEngine(submission, owner);
    const open = resting.find(isOurs);
    if (open) return { status: 'open', orderId: open.orderID, filled: filledOf(open.executedQty, open.executedValue) };

    const past = await recent(clientId, () => readPastOrders(api, owner, action.market, signedAt - SKEW));
    const order = past.find(isOurs);
    if (order) return endOf(order, lapsed);
    if (!lapsed) return 'pending';

    const executions = await readExecutions(api, owner, action.market, signedAt - SKEW);
    const ours = executions.filter(isOurs);
    if (ours[0]) {
      const value = sum(ours.map(({ quantity, price }) => Big(quantity).times(price)));
      const filled = filledOf(sum(ours.map(({ quantity }) => quantity)), value);
      return { status: 'closed', orderId: ours[0].orderID, filled };
    }
    // History can stall, and the engine's state cannot. A holding that differs from the card's may be this order.
    if (action.type === 'order') {
      const { context } = await readTerms(api, owner, action.market);
      if (context?.held !== action.context?.held) return 'pending';
    }
    return 'absent';
  }

  /** A cancel leaves no record of its own, so the order that it names tells. */
  async function lookUpCancel(submission: Submission, action: CancelAction, owner: string): Promise<Outcome> {
    const { orderId, market } = action;
    const isTarget = ({ orderID }: Order): boolean => orderID === orderId;
    const [resting, lapsed] = await readEngine(submission, owner);
    if (resting.some(isTarget)) return lapsed ? 'absent' : 'pending';

    const past = await recent(submission.clientId, () =>
      readPastOrders(api, owner, market, submission.signedAt - HOUR),
    );
    const status = past.find(isTarget)?.status ?? 'no longer open';
    if (status === 'CANCELED') return { status: 'closed', orderId };
    return ENDED.has(status) || lapsed ? { status: 'rejected', reason: 'orderGone', detail: status } : 'pending';
  }

  return async (submission, { owner }) => {
    const { action } = submission;
    if (action.type === 'cancel') return lookUpCancel(submission, action, owner);
    if (action.type !== 'leverage') return lookUpOrder(submission, owner);

    const [, lapsed] = await readEngine(submission, owner);
    if ((await readTerms(api, owner, action.market)).leverage === action.leverage) return { status: 'closed' };
    return lapsed ? 'absent' : 'pending';
  };
}

/** For an order that does not rest. Its row in history may still be an earlier one. */
function endOf({ status, orderID, executedQty, executedValue }: Order, lapsed: boolean): Outcome {
  if (!ENDED.has(status) && !(status === 'TRIGGERED' && lapsed)) return 'pending';
  const filled = filledOf(executedQty, executedValue);
  if (status === 'REJECTED' && !filled) return { status: 'rejected', reason: 'other', detail: status };
  return { status: 'closed', orderId: orderID, filled };
}

const filledOf = (size: Big.BigSource, value: Big.BigSource): Result['filled'] =>
  Big(size).eq(0) ? undefined : { size: decimal(size), price: decimal(Big(value).div(size).round(10)) };
