import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import type { Candle, Interval, Level, Market, Ticker, Trade } from '../market.ts';
import { byTaker } from '../takers.ts';
import type { MarketData, Venue } from '../venue.ts';
import type { Api } from './api.ts';
import { readMarkets, TYPES } from './markets.ts';

export const zSide = z.enum(['buy', 'sell']);

/** Lower case is a price and upper case its size. An empty side is `"0"`. */
const Snapshot = z.object({
  t: z.number(),
  a: zDecimal,
  A: zDecimal,
  b: zDecimal,
  B: zDecimal,
  M: zDecimal,
  I: zDecimal,
  f: zDecimal.nullish(),
  stats: z.object({ v: zDecimal, p: zDecimal }).nullish(),
  option_pricing: z.object({ d: zDecimal, i: zDecimal }).nullish(),
});
type Snapshot = z.infer<typeof Snapshot>;
const Snapshots = z.object({ tickers: z.record(z.string(), Snapshot) });

const Candles = z.array(
  z
    .object({
      timestamp_bucket: z.number(),
      open_price: zDecimal,
      high_price: zDecimal,
      low_price: zDecimal,
      close_price: zDecimal,
      volume_contracts: zDecimal,
    })
    .transform(
      (row): Candle => ({
        openTime: row.timestamp_bucket * SECOND,
        open: row.open_price,
        high: row.high_price,
        low: row.low_price,
        close: row.close_price,
        volume: row.volume_contracts,
      }),
    ),
);

export const TradeRow = z.object({
  trade_id: z.string(),
  timestamp: z.number(),
  direction: zSide,
  trade_price: zDecimal,
  trade_amount: zDecimal,
  liquidity_role: z.string(),
});
const Tape = z.object({ trades: z.array(TradeRow) });

const PERIODS: Record<Interval, number> = { '1m': 60, '5m': 300, '15m': 900, '1h': 3600, '4h': 14_400, '1d': 86_400 };
/** The venue's list of tickers is known to trail by 15 seconds. */
const STALE_AFTER = MINUTE;

export const seconds = (time: number): number => Math.floor(time / SECOND);
const given = (value: Decimal): Decimal | undefined => (value === '0' ? undefined : value);
const level = (price: Decimal, size: Decimal): Level[] => (given(price) && given(size) ? [{ price, size }] : []);

export const readSnapshot = (api: Api, market: Market): Promise<Snapshot> =>
  api.public('public/get_ticker', { instrument_name: market.id }, Snapshot);

export function createMarketData(api: Api, clock: Clock): MarketData & Pick<Venue, 'options'> {
  /** One call for all perps, one for all spot pairs, and one for each coin and expiry of options. */
  async function snapshots(markets: Market[]): Promise<[Market, Snapshot][]> {
    const queries = new Map(markets.map(queryFor).map((query) => [JSON.stringify(query), query]));
    const answers = await Promise.all(
      [...queries.values()].map((query) => api.public('public/get_tickers', query, Snapshots)),
    );
    const byName = new Map(answers.flatMap(({ tickers }) => Object.entries(tickers)));
    return markets.flatMap((market): [Market, Snapshot][] => {
      const snapshot = byName.get(market.id);
      return snapshot && given(snapshot.M) && clock() - snapshot.t < STALE_AFTER ? [[market, snapshot]] : [];
    });
  }

  return {
    markets: () => readMarkets(api),
    prices: async (markets) => (await snapshots(markets)).map(([market, snapshot]) => toTicker(market, snapshot)),

    // The full book is only on the socket, of which an address may hold four.
    async book(market) {
      const { a, A, b, B } = await readSnapshot(api, market);
      return { bids: level(b, B), asks: level(a, A), topOnly: true };
    },

    async candles(market, interval, since) {
      const span = { start_timestamp: seconds(since), end_timestamp: seconds(clock()) };
      const params = { instrument_name: market.id, period: PERIODS[interval], ...span };
      const candles = await api.public('public/get_tradingview_chart_data', params, Candles);
      return candles.sort((x, y) => x.openTime - y.openTime);
    },

    async trades(market) {
      const params = { instrument_name: market.id, page: 1, page_size: 100 };
      const { trades } = await api.public('public/get_trade_history', params, Tape);
      // Each trade is listed for its maker too.
      return byTaker(trades.filter((row) => row.liquidity_role === 'taker').map(toTrade));
    },

    options: {
      tickers: async (markets) =>
        (await snapshots(markets)).map(([{ id }, { M, I, a, b, option_pricing }]) => ({
          marketId: id,
          mark: M,
          underlying: I,
          bid: given(b),
          ask: given(a),
          volatility: option_pricing?.i,
          delta: option_pricing?.d,
        })),
    },
  };
}

function queryFor({ kind, base, option }: Market): {
  instrument_type: string;
  currency?: string;
  expiry_date?: number;
} {
  if (!option) return { instrument_type: TYPES[kind] };
  const day = new Date(option.expiresAt).toISOString().slice(0, 10).replaceAll('-', '');
  return { instrument_type: TYPES.option, currency: base, expiry_date: Number(day) };
}

function toTicker({ id }: Market, { M, f, stats }: Snapshot): Ticker {
  const growth = Big(stats?.p ?? -1).plus(1);
  return {
    marketId: id,
    price: M,
    dayAgoPrice: growth.gt(0) ? decimal(Big(M).div(growth).prec(10)) : undefined,
    dayVolume: stats?.v,
    hourlyFunding: f ?? undefined,
  };
}

export const toTrade = (row: z.infer<typeof TradeRow>): Trade => ({
  id: row.trade_id,
  time: row.timestamp,
  side: row.direction,
  price: row.trade_price,
  size: row.trade_amount,
});
