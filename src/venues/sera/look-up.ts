import Big from 'big.js';
import { decimal } from '../../lib/decimal.ts';
import { MINUTE, SECOND } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { OrderAction, Rejection, Result, Submission } from '../action.ts';
import type { Venue } from '../venue.ts';
import { findOrder, type OrderRow, readSwaps } from './account.ts';
import { type Api, reasonFor } from './api.ts';
import type { Swap } from './quote.ts';
import { OrderContext, orderIdOf, swapOf } from './sign.ts';

type Finding = Awaited<ReturnType<Venue['lookUp']>>;

/** Allowed for Sera's clock to differ from ours, and for its records to catch up. */
const SLACK = 2 * MINUTE;
/** Sera may date a swap from its quote, which is this old at most when the wallet has signed. */
const QUOTE_AGE = 5 * MINUTE;

function failed({ error_code, status }: OrderRow): Rejection {
  return { status: 'rejected', reason: reasonFor(error_code ?? '') ?? 'other', detail: error_code ?? status };
}

function traded({ filled_base_amount: base, filled_quote_amount: quote }: OrderRow): Result['filled'] {
  return base && quote && Big(base).gt(0) ? { size: base, price: decimal(Big(quote).div(base)) } : undefined;
}

/** A match can still fail on chain, so until it has settled the order counts as open and unfilled. */
export function limitResult(row: OrderRow): Result | Rejection {
  const orderId = row.trade_id;
  if (row.status === 'failed') return failed(row);
  const isOver = row.status === 'settled' || row.status === 'cancelled';
  return isOver ? { status: 'closed', orderId, filled: traded(row) } : { status: 'open', orderId };
}

/** The rate is Sera's where its record is in this swap's two tokens, and otherwise the worst that was signed. */
export function swapResult({ market, size, price }: OrderAction, row: OrderRow): Result | Rejection | 'pending' {
  if (row.status === 'failed' || row.status === 'cancelled') return failed(row);
  if (row.status !== 'settled') return 'pending';
  const rate = traded(row)?.price;
  const isInverse = row.symbol === `${market.quote}/${market.base}`.toUpperCase();
  const actual = rate && (row.symbol === market.id ? rate : isInverse && Big(rate).gt(0) && decimal(Big(1).div(rate)));
  return { status: 'closed', orderId: row.trade_id, filled: { size, price: actual || price } };
}

/** Nothing while the order still rests. */
export function cancelResult(row: OrderRow | undefined): Result | Rejection | undefined {
  if (!row || row.status === 'pending') return undefined;
  if (row.status === 'cancelled') return { status: 'closed', orderId: row.trade_id };
  return { status: 'rejected', reason: 'orderGone', detail: row.status };
}

/** `tradeId` is what Sera answered to a swap, where this process still knows it. */
export async function lookUp(
  api: Api,
  access: Access,
  { action, clientId, deadline, signedAt }: Submission,
  { now, tradeId }: { now: number; tradeId?: string },
): Promise<Finding> {
  if (action.type === 'cancel') {
    const stillOpen: Rejection = { status: 'rejected', reason: 'other', detail: 'The order is still open.' };
    const found = cancelResult(await findOrder(api, access, action.orderId));
    return found ?? (now > deadline + SLACK ? stillOpen : 'pending');
  }

  const swap = swapOf(action);
  if (swap && action.type === 'order') {
    const rows = await readSwaps(api, access);
    const ids = [tradeId, swap.uuid];
    const row = rows.find(({ trade_id, uuid_int }) => ids.includes(trade_id) || uuid_int === swap.intent.uuid);
    return row ? swapResult(action, row) : isSwapAbsent(swap, rows, signedAt, now) ? 'absent' : 'pending';
  }

  const row = await findOrder(api, access, orderIdOf(clientId));
  if (row) return limitResult(row);
  // A limit order has no deadline for arriving. Only its own expiry ends the signature.
  return now > OrderContext.parse(action.context).restsUntil + SLACK ? 'absent' : 'pending';
}

/** How a swap's record names its quote is not documented, so any swap from the time of this one leaves the doubt. */
function isSwapAbsent({ intent }: Swap, rows: OrderRow[], signedAt: number, now: number): boolean {
  const end = intent.deadline * SECOND + SLACK;
  return now > end && !rows.some(({ created_at }) => created_at >= signedAt - QUOTE_AGE - SLACK && created_at <= end);
}
