import Big from 'big.js';
import * as z from 'zod';
import { decimal, sum } from '../../lib/decimal.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Access, Account, Fill, OpenOrder } from '../account.ts';
import { zDecimal } from '../answer.ts';
import { UnknownError } from '../errors.ts';
import { type Api, fromAtoms, NotFound, zDecimals, zTime, zUint } from './api.ts';

export const CANCEL_COOLDOWN = 5 * MINUTE;
const PAGE = 500;
const MOST_PAGES = 10;

const Balances = z.object({
  balances: z.array(
    z.object({
      symbol: z.string(),
      decimals: zDecimals,
      wallet_balance: zUint.nullish(),
      vault_available: zUint,
      vault_frozen: zUint,
    }),
  ),
});

const OrderRow = z.object({
  trade_id: z.string(),
  status: z.string(),
  uuid_int: zUint.nullish(),
  symbol: z.string().toUpperCase().nullish(),
  side: z.enum(['bid', 'ask']).nullish().catch(undefined),
  price: zDecimal.nullish(),
  remaining_amount: zDecimal.nullish(),
  filled_base_amount: zDecimal.nullish(),
  filled_quote_amount: zDecimal.nullish(),
  error_code: z.string().nullish(),
  created_at: zTime,
});
export type OrderRow = z.infer<typeof OrderRow>;

const Orders = z.union([
  z.object({ trades: z.array(OrderRow) }).transform(({ trades }) => trades),
  z.object({ orders: z.array(OrderRow) }).transform(({ orders }) => orders),
]);

const FillRow = z.object({
  maker_order_id: z.string().nullish(),
  taker_order_id: z.string().nullish(),
  quantity: zDecimal,
  price: zDecimal,
  settlement_status: z.string(),
  tx_hash: z.string().nullish(),
  timestamp: zTime,
  settlement_economics: z
    .object({ fees_paid: z.array(z.object({ token: z.string().toUpperCase(), amount: zDecimal })).nullish() })
    .nullish(),
});
const Fills = z.object({ items: z.array(FillRow) }).transform(({ items }) => items);

/** A balance's total is the wallet's and the vault's together. Only what is free in the vault can back a limit order. */
export async function readAccount(api: Api, access: Access): Promise<Account> {
  const answer = await api.read(`/balances?owner_address=${access.owner}`, Balances, { as: access });
  const balances = answer.balances.map(({ symbol, decimals, wallet_balance, vault_available, vault_frozen }) => ({
    asset: symbol,
    total: fromAtoms(sum([wallet_balance ?? 0, vault_available, vault_frozen]), decimals),
    free: fromAtoms(vault_available, decimals),
  }));
  const dollars = balances.filter(({ asset }) => asset.startsWith('USD'));
  return {
    equity: decimal(sum(dollars.map(({ total }) => total))),
    available: decimal(sum(dollars.map(({ free }) => free))),
    balances,
    positions: [],
  };
}

/** No source gives the order of these lists, so part of one would prove nothing. */
async function readAll<T>(api: Api, access: Access, path: string, schema: z.ZodType<T[]>): Promise<T[]> {
  const rows: T[] = [];
  for (let page = 0; page < MOST_PAGES; page++) {
    const query = `owner_address=${access.owner}&limit=${PAGE}&offset=${page * PAGE}`;
    const more = await api.read(`${path}${path.includes('?') ? '&' : '?'}${query}`, schema, { as: access });
    rows.push(...more);
    if (more.length < PAGE) return rows;
  }
  throw new UnknownError(`Sera lists over ${PAGE * MOST_PAGES} rows at ${path}.`);
}

export const readSwaps = (api: Api, access: Access): Promise<OrderRow[]> =>
  readAll(api, access, '/orders?type=swap', Orders);

export const findOrder = (api: Api, access: Access, id: string): Promise<OrderRow | undefined> =>
  api.read(`/orders/${encodeURIComponent(id)}`, OrderRow, { as: access }).catch((error: unknown) => {
    if (error instanceof NotFound) return undefined;
    throw error;
  });

export async function readOpenOrders(api: Api, access: Access): Promise<OpenOrder[]> {
  const rows = await readAll(api, access, '/orders?status=pending&type=limit', Orders);
  return rows.map(({ trade_id, symbol, side, price, remaining_amount, uuid_int, created_at }) => {
    if (!symbol || !side || !price || !remaining_amount || !uuid_int) {
      throw new UnknownError(`Sera's order ${trade_id} lacks some of its terms.`);
    }
    return {
      id: trade_id,
      marketId: symbol,
      side: side === 'bid' ? 'buy' : 'sell',
      size: remaining_amount,
      price,
      reduceOnly: false,
      context: { uuid: uuid_int, cancelFrom: created_at + CANCEL_COOLDOWN, openOrders: rows.length },
    };
  });
}

/** A fill names two orders and no market, so the account's own order says what was traded. */
export async function readFills(api: Api, access: Access, since: number): Promise<Fill[]> {
  const all = await readAll(api, access, '/fills', Fills);
  const settled = all.filter((row) => row.settlement_status === 'settled' && row.timestamp >= since);
  if (settled.length === 0) return [];
  const own = new Map((await readAll(api, access, '/orders', Orders)).map((order) => [order.trade_id, order]));

  const fills = settled.flatMap((row): Fill[] => {
    const order = own.get(row.taker_order_id ?? '') ?? own.get(row.maker_order_id ?? '');
    if (!order?.symbol || !order.side) return [];
    const [base, quote] = order.symbol.split('/');
    const fees = (row.settlement_economics?.fees_paid ?? []).map(({ token, amount }) =>
      Big(amount).times(token === quote ? 1 : token === base ? row.price : 0),
    );
    return [
      {
        id: [row.tx_hash, row.maker_order_id, row.taker_order_id].join(' '),
        orderId: order.trade_id,
        marketId: order.symbol,
        time: row.timestamp,
        side: order.side === 'bid' ? 'buy' : 'sell',
        size: row.quantity,
        price: row.price,
        fee: decimal(sum(fees)),
      },
    ];
  });
  return fills.sort((a, b) => a.time - b.time);
}
