import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import type { JsonObject } from '../../lib/json.ts';
import type { Fill, OpenOrder } from '../account.ts';
import type { Rejection, Result } from '../action.ts';
import { zDecimal } from '../answer.ts';
import { type Call, readPages } from './api.ts';
import { TradeRow, toTrade, zSide } from './market-data.ts';

export const OrderRow = z.object({
  order_id: z.string(),
  subaccount_id: z.int(),
  instrument_name: z.string(),
  nonce: z.string(),
  direction: zSide,
  amount: zDecimal,
  filled_amount: zDecimal,
  limit_price: zDecimal,
  average_price: zDecimal,
  order_fee: zDecimal,
  order_status: z.string(),
  cancel_reason: z.string().nullish(),
  trigger_type: z.string().nullish(),
  trigger_price: zDecimal.nullish(),
  reduce_only: z.boolean().nullish(),
});
export type OrderRow = z.infer<typeof OrderRow>;
export const OrderList = z.object({ orders: z.array(OrderRow) }).transform((page) => page.orders);

const FillRow = TradeRow.extend({
  subaccount_id: z.int(),
  instrument_name: z.string(),
  order_id: z.string().nullish(),
  rfq_id: z.string().nullish(),
  label: z.string().nullish(),
  trade_fee: zDecimal,
  realized_pnl_excl_fees: zDecimal.nullish(),
  is_transfer: z.boolean().nullish(),
});
const FillList = z.object({ trades: z.array(FillRow) }).transform((page) => page.trades);

/** A part-filled immediate order is `cancelled`, so what traded is read from the amount and never from the status. */
export function outcomeOf(row: OrderRow): Result | Rejection | 'pending' {
  const { order_id: orderId, order_status: status } = row;
  const filled =
    row.filled_amount === '0' ? undefined : { size: row.filled_amount, price: row.average_price, fee: row.order_fee };
  if (status === 'open' || status === 'untriggered') return { status: 'open', orderId, filled };
  if (status === 'rejected' && !filled) return { status, reason: 'other', detail: row.cancel_reason || status };
  return ['filled', 'cancelled', 'expired', 'rejected'].includes(status)
    ? { status: 'closed', orderId, filled }
    : 'pending';
}

export function toOpenOrder(row: OrderRow): OpenOrder {
  // A stop that has fired is an ordinary order, and is cancelled as one.
  const price = row.order_status === 'untriggered' && row.trigger_price;
  return {
    id: row.order_id,
    marketId: row.instrument_name,
    side: row.direction,
    size: decimal(Big(row.amount).minus(row.filled_amount)),
    price: row.limit_price,
    // Rows are not known to say. Stops count as guards, so that a panic keeps them until the position is closed.
    reduceOnly: row.reduce_only ?? Boolean(price),
    trigger: price ? { kind: row.trigger_type === 'takeprofit' ? 'tp' : 'sl', price } : undefined,
    context: { subaccount: row.subaccount_id },
  };
}

/** `of` names a wallet or a subaccount. With `label`, only the fills of the action that was sent under it. */
export async function readFills(call: Call, of: JsonObject, since: number, label?: string): Promise<Fill[]> {
  const params = { ...of, from_timestamp: Math.max(0, Math.floor(since)) };
  const rows = await readPages(call, 'private/get_trade_history', params, FillList);
  const fills = rows
    .filter((row) => !row.is_transfer && (label === undefined || row.label === label))
    .map(
      (row): Fill => ({
        ...toTrade(row),
        id: `${row.trade_id}:${row.subaccount_id}:${row.instrument_name}`,
        orderId: row.rfq_id ?? row.order_id ?? row.trade_id,
        marketId: row.instrument_name,
        fee: row.trade_fee,
        realizedPnl: row.realized_pnl_excl_fees ?? undefined,
      }),
    );
  // A trade that happens between two pages pushes a row onto both.
  return [...new Map(fills.map((fill) => [fill.id, fill])).values()].sort((a, b) => a.time - b.time);
}
