import * as z from 'zod';
import type { Access, Fill, OpenOrder } from '../account.ts';
import { zDecimal } from '../answer.ts';
import { type Api, zMaybe, zResults, zSide, zTime } from './api.ts';

const Order = z.object({
  id: z.string(),
  client_id: z.string().nullish(),
  market: z.string(),
  side: zSide,
  type: z.string(),
  status: z.string(),
  size: zDecimal,
  remaining_size: zDecimal,
  price: zMaybe,
  trigger_price: zMaybe,
  avg_fill_price: zMaybe,
  cancel_reason: z.string().nullish(),
  flags: z.array(z.string()).nullish(),
});
export type Order = z.infer<typeof Order>;

const Match = z.object({
  id: z.string(),
  order_id: z.string(),
  client_id: z.string().nullish(),
  market: z.string(),
  created_at: zTime,
  side: zSide,
  size: zDecimal,
  price: zDecimal,
  fee: zDecimal,
  realized_pnl: zMaybe,
  fill_type: z.string().optional(),
});
type Match = z.infer<typeof Match>;
const Page = z.object({ results: z.array(Match).nullable(), next: z.string().nullish() });

const PAGES = { size: 1000, most: 10 };

export const readOrders = (api: Api, access: Access, query: { market?: string } = {}): Promise<Order[]> =>
  api.read('/orders', query, zResults(Order), access);

export const readHistory = (api: Api, access: Access, query: Record<string, string>): Promise<Order[]> =>
  api.read('/orders-history', query, zResults(Order), access);

export async function readMatches(api: Api, access: Access, since: number): Promise<Match[]> {
  const matches: Match[] = [];
  const query: Record<string, string | number> = { start_at: since, page_size: PAGES.size };
  for (let page = 0; page < PAGES.most; page++) {
    const { results, next } = await api.read('/fills', query, Page, access);
    matches.push(...(results ?? []));
    if (!next) break;
    query.cursor = next;
  }
  return matches.sort((a, b) => a.created_at - b.created_at);
}

export function toOpenOrder(order: Order): OpenOrder {
  const { id, side, price = '0', trigger_price: triggerPrice = '0' } = order;
  // A stop that has fired and rests is an ordinary order.
  const waits = triggerPrice !== '0' && order.status !== 'OPEN';
  return {
    id,
    marketId: order.market,
    side,
    size: order.remaining_size,
    price: price === '0' ? triggerPrice : price,
    reduceOnly: order.flags?.includes('REDUCE_ONLY') ?? false,
    trigger: waits ? { kind: order.type.startsWith('TAKE_PROFIT') ? 'tp' : 'sl', price: triggerPrice } : undefined,
  };
}

export const toFill = ({ id, side, size, price, fee, ...match }: Match): Fill => ({
  ...{ id, side, size, price, fee },
  orderId: match.order_id,
  marketId: match.market,
  time: match.created_at,
  realizedPnl: match.realized_pnl,
  liquidation: match.fill_type === 'LIQUIDATION',
});
