import * as z from 'zod';
import { SECOND } from '../../lib/time.ts';
import type { Access, OpenOrder } from '../account.ts';
import { zDecimal } from '../answer.ts';
import { UnknownError } from '../errors.ts';
import { type Api, zId, zInteger, zList } from './api.ts';
import { accountOf } from './slots.ts';

const PAGE = 100;
const MAX_PAGES = 10;

/** `order_id` is `order_index` as a string, which survives above 2^53. */
const Order = z.object({
  order_id: z.string(),
  client_order_id: zId,
  market_index: zId,
  is_ask: z.boolean(),
  type: z.string(),
  status: z.string(),
  price: zDecimal,
  trigger_price: zDecimal,
  reduce_only: z.boolean(),
  remaining_base_amount: zDecimal,
  filled_base_amount: zDecimal,
  filled_quote_amount: zDecimal,
  /** In seconds. */
  updated_at: zInteger.optional(),
});
export type Order = z.infer<typeof Order>;
const Orders = z.object({ orders: zList(Order), next_cursor: z.string().nullish() });

export async function readOpenOrders(api: Api, access: Access): Promise<OpenOrder[]> {
  const query = { account_index: accountOf(access), market_type: 'perp' };
  const { orders } = await api.readPrivate('accountActiveOrders', query, Orders, access);
  return orders.map((order) => ({
    id: order.order_id,
    marketId: order.market_index,
    side: order.is_ask ? 'sell' : 'buy',
    size: order.remaining_base_amount,
    price: order.price,
    reduceOnly: order.reduce_only,
    trigger: triggerOf(order),
  }));
}

/** A stop-limit that has fired is `open`, and rests like any other order. */
function triggerOf({ type, status, trigger_price: price }: Order): OpenOrder['trigger'] {
  if (status === 'open' || price === '0') return undefined;
  return { kind: type.startsWith('take-profit') ? 'tp' : 'sl', price };
}

/** Of finished orders, this call knows only the last day's. */
export async function findOrder(api: Api, access: Access, clientIndex: string): Promise<Order | undefined> {
  const query = { account_index: accountOf(access), client_order_indexes: clientIndex };
  const { orders } = await api.readPrivate('accountOrders', query, Orders, access);
  return orders.find((order) => order.client_order_id === clientIndex);
}

/** Pages back to `since`. It throws rather than say "none" after reading only a part. */
export async function findFinishedOrder(
  api: Api,
  access: Access,
  { clientIndex, marketId, since }: { clientIndex: string; marketId: string; since: number },
): Promise<Order | undefined> {
  const query = { account_index: accountOf(access), market_id: marketId, limit: PAGE };
  let cursor: string | null | undefined;
  for (let count = 0; count < MAX_PAGES; count++) {
    const page = await api.readPrivate(
      'accountInactiveOrders',
      { ...query, ...(cursor && { cursor }) },
      Orders,
      access,
    );
    const found = page.orders.find((order) => order.client_order_id === clientIndex);
    const passed = page.orders.some(({ updated_at }) => updated_at && updated_at * SECOND < since);
    cursor = page.next_cursor;
    if (found || passed || !cursor || page.orders.length === 0) return found;
  }
  throw new UnknownError(`The order is not among the account's last ${MAX_PAGES * PAGE} in its market.`);
}
