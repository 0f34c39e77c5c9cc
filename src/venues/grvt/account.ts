import Big from 'big.js';
import * as z from 'zod';
import { decimal, max } from '../../lib/decimal.ts';
import type { Access, Account, Fill, OpenOrder, Terms } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import { type Api, readPages } from './api.ts';
import { LONGEST_REST } from './sign.ts';
import { resultOf, toNanos, zTime } from './wire.ts';

const Summary = z.object({
  event_time: zTime,
  total_equity: zDecimal,
  available_balance: zDecimal,
  positions: z.array(
    z.object({
      instrument: z.string(),
      size: zDecimal,
      entry_price: zDecimal,
      mark_price: zDecimal,
      unrealized_pnl: zDecimal,
      est_liquidation_price: zDecimal.catch('0'),
      leverage: zDecimal.catch('0'),
    }),
  ),
});

const Leverages = z.object({
  results: z.array(z.object({ instrument: z.string(), leverage: zDecimal, margin_type: z.string().optional() })),
});

/** Each list has an entry for each leg, and an order on the book has one leg. */
const ofLeg = <T>(entry: z.ZodType<T>): z.ZodType<T> => z.tuple([entry], z.unknown()).transform(([first]) => first);

export const Order = z.object({
  order_id: z.string(),
  reduce_only: z.boolean().default(false),
  legs: ofLeg(
    z.object({
      instrument: z.string(),
      size: zDecimal,
      limit_price: zDecimal.catch('0'),
      is_buying_asset: z.boolean(),
    }),
  ),
  metadata: z.object({
    trigger: z.object({ trigger_type: z.string(), tpsl: z.object({ trigger_price: zDecimal }).nullish() }).nullish(),
  }),
  state: z.object({
    status: z.enum(['PENDING', 'OPEN', 'FILLED', 'REJECTED', 'CANCELLED']),
    reject_reason: z.string().default('UNSPECIFIED'),
    traded_size: z.array(zDecimal).transform(([size = '0']) => size),
    avg_fill_price: z.array(zDecimal).transform(([price = '0']) => price),
  }),
});
export type Order = z.infer<typeof Order>;

const FillRow = z.object({
  event_time: zTime,
  instrument: z.string(),
  trade_id: z.string(),
  order_id: z.string(),
  client_order_id: z.string().optional(),
  is_buyer: z.boolean(),
  is_liquidation: z.boolean().optional(),
  size: zDecimal,
  price: zDecimal,
  fee: zDecimal,
  realized_pnl: zDecimal,
});

/** A plain order carries a trigger too, of the type `UNSPECIFIED`. */
const TRIGGERS: Record<string, 'tp' | 'sl'> = { TAKE_PROFIT: 'tp', STOP_LOSS: 'sl' };

export const readSummary = (api: Api, access: Access): Promise<z.infer<typeof Summary>> =>
  api.readAs(access, 'account_summary', {}, resultOf(Summary));

export async function readAccount(api: Api, access: Access): Promise<Account> {
  const summary = await readSummary(api, access);
  return {
    equity: summary.total_equity,
    available: decimal(max(0, summary.available_balance)),
    // The sub-account's coins are margin, and are in its equity.
    balances: [],
    positions: summary.positions
      .filter(({ size }) => size !== '0')
      .map((position) => ({
        marketId: position.instrument,
        size: position.size,
        entryPrice: position.entry_price,
        markPrice: position.mark_price,
        unrealizedPnl: position.unrealized_pnl,
        liquidationPrice: Big(position.est_liquidation_price).gt(0) ? position.est_liquidation_price : undefined,
        leverage: Number(position.leverage) || undefined,
      })),
  };
}

export async function readTerms(api: Api, access: Access, market: Market, now: number): Promise<Terms> {
  const { results } = await api.readAs(access, 'get_all_initial_leverage', {}, Leverages);
  const setting = results.find(({ instrument }) => instrument === market.id);
  const restsUntil = now + LONGEST_REST;
  return {
    leverage: setting && Number(setting.leverage),
    isolated: setting?.margin_type === 'ISOLATED',
    restsUntil,
    context: { restsUntil },
  };
}

export async function readOpenOrders(api: Api, access: Access): Promise<OpenOrder[]> {
  const orders = await api.readAs(access, 'open_orders', {}, resultOf(z.array(Order)));
  return orders.map(({ order_id, legs: leg, reduce_only, metadata: { trigger }, state }) => {
    const kind = trigger && TRIGGERS[trigger.trigger_type];
    return {
      id: order_id,
      marketId: leg.instrument,
      side: leg.is_buying_asset ? 'buy' : 'sell',
      size: decimal(Big(leg.size).minus(state.traded_size)),
      price: leg.limit_price,
      reduceOnly: reduce_only,
      ...(kind && trigger.tpsl && { trigger: { kind, price: trigger.tpsl.trigger_price } }),
    };
  });
}

/** With `clientOrderId`, only the fills of that order. */
export async function readFills(api: Api, access: Access, since: number, clientOrderId?: string): Promise<Fill[]> {
  const rows = await readPages(FillRow, (paging, schema) =>
    api.readAs(access, 'fill_history', { start_time: toNanos(since), ...paging }, schema),
  );
  return rows
    .filter((row) => !clientOrderId || row.client_order_id === clientOrderId)
    .map((row) => ({
      id: `${row.trade_id}-${row.order_id}`,
      orderId: row.order_id,
      marketId: row.instrument,
      time: row.event_time,
      side: row.is_buyer ? 'buy' : 'sell',
      size: row.size,
      price: row.price,
      fee: row.fee,
      realizedPnl: row.realized_pnl,
      ...(row.is_liquidation && { liquidation: true }),
    }));
}
