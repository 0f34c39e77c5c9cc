import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import type { Fill, OpenOrder } from '../account.ts';
import { zDecimal } from '../answer.ts';
import { UnknownError } from '../errors.ts';
import type { Market } from '../market.ts';
import { type Api, ENGINES, type Engine, engineOf, listOf, zSide } from './api.ts';

const Order = z.object({
  symbol: z.string(),
  orderID: z.int().transform(String),
  clOrdID: z.string(),
  side: zSide,
  status: z.string(),
  price: zDecimal.nullish(),
  origQty: zDecimal.nullish(),
  executedQty: zDecimal,
  executedValue: zDecimal,
  createdAt: z.number(),
  reduceOnly: z.boolean().nullish(),
  stopPrice: zDecimal.nullish(),
  stopType: z.string().nullish(),
});
export type Order = z.infer<typeof Order>;

const Execution = Order.pick({ symbol: true, orderID: true, clOrdID: true, side: true }).extend({
  tradeID: z.int(),
  price: zDecimal,
  quantity: zDecimal,
  fee: zDecimal,
  feeCoin: z.string(),
  time: z.number(),
});
type Execution = z.infer<typeof Execution>;

const Resting = z.object({ blockTime: z.number(), orders: listOf(Order) });

interface History<T> {
  path: string;
  pageSize: number;
  row: z.ZodType<T>;
  idOf(row: T): string;
  timeOf(row: T): number;
}

const ORDERS: History<Order> = {
  path: 'orders/history',
  pageSize: 500,
  row: Order,
  idOf: ({ orderID }) => orderID,
  timeOf: ({ createdAt }) => createdAt,
};

const EXECUTIONS: History<Execution> = {
  path: 'trades',
  pageSize: 1000,
  row: Execution,
  // A trade id alone is not unique.
  idOf: ({ symbol, tradeID, orderID }) => `${symbol}:${tradeID}:${orderID}`,
  timeOf: ({ time }) => time,
};

const MAX_PAGES = 5;
const ROWS_PER_WEIGHT = 20;

interface Scope {
  engine: Engine;
  owner: string;
  since: number;
  symbol?: string;
}

/** Oldest first. Pages run backwards from now, and `complete` says whether they got as far as `since`. */
async function readHistory<T>(api: Api, history: History<T>, scope: Scope): Promise<{ rows: T[]; complete: boolean }> {
  const { path, pageSize, row, idOf, timeOf } = history;
  const query = new URLSearchParams({ startTime: String(Math.max(0, Math.floor(scope.since))), limit: `${pageSize}` });
  if (scope.symbol) query.set('symbol', scope.symbol);
  const rows = new Map<string, T>();
  let complete = false;
  for (let count = 0; count < MAX_PAGES && !complete; count++) {
    // Rows cost weight too, so each full page is paid for with the next.
    const weight = 20 + (count > 0 ? pageSize / ROWS_PER_WEIGHT : 0);
    const page = await api.read(`/${scope.engine}/accounts/${scope.owner}/${path}?${query}`, weight, listOf(row));
    for (const each of page) rows.set(idOf(each), each);
    complete = page.length < pageSize;
    query.set('endTime', String(Math.min(...page.map(timeOf))));
  }
  return { rows: [...rows.values()].sort((a, b) => timeOf(a) - timeOf(b)), complete };
}

/** Part of a history could not show that something is missing from it. */
async function readWhole<T>(api: Api, history: History<T>, owner: string, market: Market, since: number): Promise<T[]> {
  const scope = { engine: engineOf(market), owner, since, symbol: market.id };
  const { rows, complete } = await readHistory(api, history, scope);
  if (!complete) throw new UnknownError(`The account has too long a history in ${market.id} to search.`);
  return rows;
}

export const readPastOrders = (api: Api, owner: string, market: Market, since: number): Promise<Order[]> =>
  readWhole(api, ORDERS, owner, market, since);

export const readExecutions = (api: Api, owner: string, market: Market, since: number): Promise<Execution[]> =>
  readWhole(api, EXECUTIONS, owner, market, since);

/** Unlike history, this is the engine's own state as of `blockTime`. */
export const readResting = (api: Api, owner: string, engine: Engine): Promise<z.infer<typeof Resting>> =>
  api.read(`/${engine}/accounts/${owner}/orders`, 5, Resting);

export async function readOpenOrders(api: Api, owner: string): Promise<OpenOrder[]> {
  const lists = await Promise.all(ENGINES.map((engine) => readResting(api, owner, engine)));
  return lists.flatMap(({ orders }) => orders.map(toOpenOrder));
}

function toOpenOrder(order: Order): OpenOrder {
  const { origQty, price, stopPrice, stopType } = order;
  const kind = stopType === 'TAKE_PROFIT' ? 'tp' : 'sl';
  return {
    id: order.orderID,
    marketId: order.symbol,
    side: order.side,
    size: origQty ? decimal(Big(origQty).minus(order.executedQty)) : '0',
    price: price && price !== '0' ? price : (stopPrice ?? '0'),
    reduceOnly: order.reduceOnly ?? false,
    trigger: stopPrice && stopPrice !== '0' ? { kind, price: stopPrice } : undefined,
  };
}

export async function readFills(api: Api, owner: string, since: number): Promise<Fill[]> {
  const lists = await Promise.all(ENGINES.map((engine) => readHistory(api, EXECUTIONS, { engine, owner, since })));
  return lists.flatMap(({ rows }) => rows.map(toFill)).sort((a, b) => a.time - b.time);
}

function toFill(row: Execution): Fill {
  const { symbol, orderID, time, side, quantity, price, fee, feeCoin } = row;
  // A spot buy pays in the coin that it bought.
  const inCoin = symbol.includes('_') && !symbol.endsWith(`_${feeCoin}`);
  const paid = inCoin ? decimal(Big(fee).times(price)) : fee;
  return { id: EXECUTIONS.idOf(row), orderId: orderID, marketId: symbol, time, side, size: quantity, price, fee: paid };
}
