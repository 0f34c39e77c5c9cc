import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal, min } from '../../lib/decimal.ts';
import type { Access, Fill } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market, Side, Trade } from '../market.ts';
import { total } from '../total.ts';
import { type Api, zId, zInteger, zList } from './api.ts';
import { accountOf } from './slots.ts';

const PAGE = 100;
/** A wallet may read trades 40 times a minute. */
const MAX_PAGES = 20;
/** Fees are in millionths of the value. */
const FEE_SCALE = 1_000_000;

/** The venue leaves out a field that is zero. */
const zOrZero = zDecimal.default('0');

const Row = z.object({
  trade_id: zId,
  type: z.string(),
  market_id: zId,
  timestamp: zInteger,
  size: zDecimal,
  price: zDecimal,
  is_maker_ask: z.boolean(),
  ask_id: zId,
  bid_id: zId,
  ask_account_id: zInteger,
  bid_account_id: zInteger,
  taker_fee: zOrZero,
  maker_fee: zOrZero,
  taker_position_size_before: zOrZero,
  maker_position_size_before: zOrZero,
  taker_entry_quote_before: zOrZero,
  maker_entry_quote_before: zOrZero,
});
type Row = z.infer<typeof Row>;
const Page = z.object({ trades: zList(Row), next_cursor: z.string().nullish() });

const takerSide = (row: Row): Side => (row.is_maker_ask ? 'buy' : 'sell');
const orderOn = (row: Row, side: Side): string => (side === 'buy' ? row.bid_id : row.ask_id);

/** The tape has a row for each maker, so rows are summed by the taker's order. A liquidated account is the taker. */
export async function readTape(api: Api, market: Market): Promise<Trade[]> {
  const { trades: rows } = await api.browse('recentTrades', { market_id: market.id, limit: PAGE }, Page);
  const trades = new Map<string, Trade>();
  for (const row of rows.filter(({ type, size }) => ['trade', 'liquidation'].includes(type) && size !== '0')) {
    const side = takerSide(row);
    const id = orderOn(row, side);
    const earlier = trades.get(id);
    const part = { price: row.price, size: row.size };
    const time = Math.min(row.timestamp, earlier?.time ?? row.timestamp);
    const liquidation = row.type === 'liquidation';
    trades.set(id, { id, time, side, liquidation, ...(earlier ? total([earlier, part]) : part) });
  }
  return [...trades.values()].sort((a, b) => a.time - b.time);
}

export async function readFills(api: Api, access: Access, since: number): Promise<Fill[]> {
  const account = accountOf(access);
  const query = { account_index: account, market_type: 'perp', sort_by: 'timestamp', limit: PAGE };
  const rows = new Map<string, Row>();
  let cursor: string | null | undefined;
  for (let count = 0; count < MAX_PAGES; count++) {
    const page = await api.readPrivate('trades', { ...query, ...(cursor && { cursor }) }, Page, access);
    const recent = page.trades.filter(({ timestamp }) => timestamp >= since);
    for (const row of recent) rows.set(row.trade_id, row);
    cursor = page.next_cursor;
    if (!cursor || recent.length < PAGE) break;
  }
  return [...rows.values()].reverse().map((row) => toFill(row, account));
}

function toFill(row: Row, account: number): Fill {
  const { size, price } = row;
  const side = row.bid_account_id === account ? 'buy' : 'sell';
  const role = side === takerSide(row) ? 'taker' : 'maker';
  return {
    id: row.trade_id,
    orderId: orderOn(row, side),
    marketId: row.market_id,
    time: row.timestamp,
    side,
    size,
    price,
    fee: decimal(Big(size).times(price).times(row[`${role}_fee`]).div(FEE_SCALE)),
    realizedPnl: realized(row, side, Big(row[`${role}_position_size_before`]), row[`${role}_entry_quote_before`]),
    liquidation: role === 'taker' && row.type === 'liquidation',
  };
}

/** `cost` is what the whole position cost before this trade. */
function realized({ size, price }: Row, side: Side, held: Big, cost: Decimal): Decimal {
  if (side === 'buy' ? held.gte(0) : held.lte(0)) return '0';
  const closed = min(size, held.abs());
  const gain = closed.times(price).minus(closed.times(cost).div(held).abs()).round(6);
  return decimal(side === 'sell' ? gain : gain.neg());
}
