import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import { zDecimal } from '../answer.ts';
import { unbundle } from '../bundles.ts';
import type { Candle, Interval, Market, Ticker } from '../market.ts';
import { byTaker } from '../takers.ts';
import type { MarketData } from '../venue.ts';
import { type Api, readPages } from './api.ts';
import { unlessNotFound } from './refusals.ts';
import { resultOf, toNanos, zTime } from './wire.ts';

const Instrument = z.object({
  instrument: z.string(),
  instrument_hash: z.string(),
  base: z.string(),
  quote: z.string(),
  kind: z.literal('PERPETUAL'),
  base_decimals: z.int(),
  tick_size: zDecimal,
  min_size: zDecimal,
  min_notional: zDecimal.optional(),
  funding_interval_hours: z.coerce.number().optional(),
});
const Instruments = resultOf(z.array(z.looseObject({ kind: z.string(), quote: z.string() })))
  .transform((rows): unknown[] => rows.filter(({ kind, quote }) => kind === 'PERPETUAL' && quote === 'USDT'))
  .pipe(z.array(Instrument));

const figure = zDecimal.optional().catch(undefined);
const Stats = resultOf(
  z.object({
    mark_price: figure,
    open_price: figure,
    buy_volume_24h_q: figure,
    sell_volume_24h_q: figure,
    funding_rate: figure,
  }),
);

const Levels = z.array(z.object({ price: zDecimal, size: zDecimal }));
const Book = resultOf(z.object({ bids: Levels, asks: Levels }));
const Tape = resultOf(
  z.array(z.object({ event_time: zTime, is_taker_buyer: z.boolean(), price: zDecimal, size: zDecimal })),
);

const Kline = z
  .object({ open_time: zTime, open: zDecimal, high: zDecimal, low: zDecimal, close: zDecimal, volume_b: zDecimal })
  .transform(({ open_time, volume_b, ...prices }): Candle => ({ openTime: open_time, ...prices, volume: volume_b }));

const INTERVALS: Record<Interval, string> = {
  '1m': 'CI_1_M',
  '5m': 'CI_5_M',
  '15m': 'CI_15_M',
  '1h': 'CI_1_H',
  '4h': 'CI_4_H',
  '1d': 'CI_1_D',
};

export function createMarketData(api: Api): MarketData {
  return {
    markets: async () => (await api.read('all_instruments', { is_active: true }, Instruments)).map(toMarket),
    book: ({ id }) => api.read('book', { instrument: id, depth: 50 }, Book),
    prices: async (markets) => (await Promise.all(markets.map((market) => readTicker(api, market)))).flat(),

    candles({ id }, interval, since) {
      const query = { instrument: id, interval: INTERVALS[interval], type: 'TRADE', start_time: toNanos(since) };
      return readPages(Kline, (paging, schema) => api.read('kline', { ...query, ...paging }, schema));
    },

    async trades({ id }) {
      const rows = await api.read('trade', { instrument: id, limit: 100 }, Tape);
      return byTaker(
        rows.map(({ event_time, is_taker_buyer, ...level }) => ({
          time: event_time,
          side: is_taker_buyer ? 'buy' : 'sell',
          ...level,
        })),
      );
    },
  };
}

function toMarket(row: z.infer<typeof Instrument>): Market {
  return {
    id: row.instrument,
    symbol: row.base,
    kind: 'perp',
    // `KPEPE` is a thousand PEPE, but `KAITO` is only a name, and nothing in the list tells them apart.
    ...unbundle(row.base.replace(/^K(?=(PEPE|SHIB|BONK|FLOKI)$)/, '1000')),
    quote: row.quote,
    lot: row.min_size,
    tick: row.tick_size,
    minValue: row.min_notional,
    takerFee: '0.00055',
    makerFee: '0.00027',
    wire: { hash: row.instrument_hash, decimals: row.base_decimals, fundingHours: row.funding_interval_hours ?? 0 },
  };
}

async function readTicker(api: Api, { id, wire }: Market): Promise<Ticker[]> {
  const stats = await api.read('ticker', { instrument: id }, Stats).catch(unlessNotFound);
  if (!stats?.mark_price || stats.mark_price === '0') return [];
  const { mark_price, open_price, buy_volume_24h_q: bought, sell_volume_24h_q: sold, funding_rate: percent } = stats;
  const hours = Number(wire.fundingHours);
  return [
    {
      marketId: id,
      price: mark_price,
      dayAgoPrice: open_price === '0' ? undefined : open_price,
      dayVolume: bought && sold && decimal(Big(bought).plus(sold)),
      hourlyFunding: percent && hours > 0 ? decimal(Big(percent).div(100 * hours)) : undefined,
    },
  ];
}
