import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { DAY } from '../../lib/time.ts';
import type { Access, Fill, Transfer } from '../account.ts';
import { zDecimal } from '../answer.ts';
import { readPositions } from './account.ts';
import { type Api, zSide } from './api.ts';
import { Marks } from './market-data.ts';

const Income = z.object({
  symbol: z.string(),
  incomeType: z.string(),
  income: zDecimal,
  asset: z.string(),
  time: z.number(),
  tranId: z.string(),
});
type Income = z.infer<typeof Income>;

const Execution = z.object({
  id: z.string().regex(/^\d+$/),
  orderId: z.string(),
  symbol: z.string(),
  time: z.number(),
  side: zSide,
  price: zDecimal,
  qty: zDecimal,
  commission: zDecimal,
  commissionAsset: z.string(),
  realizedPnl: zDecimal,
});
type Execution = z.infer<typeof Execution>;

interface Span {
  startTime: number;
  endTime: number;
}

const PAGE = 1000;
const MAX_PAGES = 10;
const LONGEST_QUERY = 7 * DAY;
const LONGEST_HISTORY = 90 * DAY;

const isDollar = (asset: string): boolean => asset.startsWith('USD');
const spanOf = (since: number, now: number): Span => ({
  startTime: Math.floor(Math.max(since, now - LONGEST_HISTORY)),
  endTime: Math.ceil(Math.max(since, now)),
});

async function readIncome(api: Api, access: Access, span: Span, incomeType?: string): Promise<Income[]> {
  const rows = new Map<string, Income>();
  let { startTime } = span;
  for (let count = 0; count < MAX_PAGES; count++) {
    const page = await api.readAs(
      access,
      'income',
      { ...span, startTime, incomeType, limit: PAGE },
      30,
      z.array(Income),
    );
    for (const row of page) rows.set(`${row.incomeType}:${row.tranId}`, row);
    if (page.length < PAGE) break;
    startTime = Math.max(...page.map(({ time }) => time));
  }
  return [...rows.values()].sort((a, b) => a.time - b.time);
}

export async function readTransfers(api: Api, access: Access, since: number, now: number): Promise<Transfer[]> {
  const rows = await readIncome(api, access, spanOf(since, now), 'TRANSFER');
  return rows.filter(({ asset }) => isDollar(asset)).map(({ time, income }) => ({ time, amount: income }));
}

/** Fills are listed only by market. A market that traded has left a fee, a profit or loss, or a position. */
export async function readFills(api: Api, access: Access, since: number, now: number): Promise<Fill[]> {
  const span = spanOf(since, now);
  const [income, positions] = await Promise.all([readIncome(api, access, span), readPositions(api, access)]);
  const symbols = new Set([...income.map(({ symbol }) => symbol), ...positions.map(({ marketId }) => marketId)]);
  symbols.delete('');
  const rows = (await Promise.all([...symbols].map((symbol) => readExecutions(api, access, symbol, span)))).flat();

  const coins = new Set(rows.map(({ commissionAsset }) => commissionAsset).filter((asset) => !isDollar(asset)));
  const marks = coins.size > 0 ? await api.read('premiumIndex', {}, 1, Marks) : [];
  const priceOf = (asset: string): Decimal =>
    isDollar(asset) ? '1' : (marks.find(({ symbol }) => symbol === `${asset}USDT`)?.markPrice ?? '0');
  return rows.map((row) => toFill(row, priceOf(row.commissionAsset))).sort((a, b) => a.time - b.time);
}

/** Goes week by week to the first fill, and from there by id, which needs no times. */
async function readExecutions(api: Api, access: Access, symbol: string, span: Span): Promise<Execution[]> {
  const read = (range: Span | { fromId: string }): Promise<Execution[]> =>
    api.readAs(access, 'userTrades', { symbol, ...range, limit: PAGE }, 5, z.array(Execution));

  const rows: Execution[] = [];
  let endTime = span.startTime - 1;
  while (rows.length === 0 && endTime < span.endTime) {
    const startTime = endTime + 1;
    endTime = Math.min(endTime + LONGEST_QUERY, span.endTime);
    rows.push(...(await read({ startTime, endTime })));
  }
  let isMore = rows.length === PAGE || endTime < span.endTime;
  for (let count = 1, last = rows.at(-1); last && isMore && count < MAX_PAGES; count++, last = rows.at(-1)) {
    const page = await read({ fromId: String(BigInt(last.id) + 1n) });
    rows.push(...page);
    isMore = page.length === PAGE;
  }
  return rows;
}

function toFill(row: Execution, feePrice: Decimal): Fill {
  const { id, orderId, symbol, time, side, qty, price, commission, realizedPnl } = row;
  // The reference shows a paid fee as negative, so the sign cannot tell a rebate.
  const fee = decimal(Big(commission).abs().times(feePrice));
  return {
    id: `${symbol}:${id}:${orderId}`,
    orderId,
    marketId: symbol,
    time,
    side,
    size: qty,
    price,
    fee,
    realizedPnl,
  };
}
