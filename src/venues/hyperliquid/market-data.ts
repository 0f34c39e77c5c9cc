import * as z from 'zod';
import { zDecimal } from '../answer.ts';
import type { Candle, Market, Ticker, Trade } from '../market.ts';
import { SPANS } from '../market.ts';
import { total } from '../total.ts';
import type { MarketData, VenueContext } from '../venue.ts';
import { type Api, createApi } from './api.ts';
import { createMarketLister } from './dexes.ts';
import { PerpMeta } from './markets.ts';
import { dexOf, onDex, zSide } from './names.ts';
import { readAllPerps } from './perp-state.ts';

const Levels = z.array(z.object({ px: zDecimal, sz: zDecimal }).transform(({ px, sz }) => ({ price: px, size: sz })));
const L2Book = z.object({ levels: z.tuple([Levels, Levels]) });

const Stats = z.object({
  markPx: zDecimal.nullish(),
  prevDayPx: zDecimal.nullish(),
  dayNtlVlm: zDecimal.nullish(),
  funding: zDecimal.nullish(),
});
const PerpStats = z.tuple([PerpMeta, z.array(Stats)]);
const SpotStats = z.tuple([z.unknown(), z.array(Stats.extend({ coin: z.string() }))]);

const Candles = z.array(
  z
    .object({ t: z.number(), o: zDecimal, h: zDecimal, l: zDecimal, c: zDecimal, v: zDecimal })
    .transform(({ t, o, h, l, c, v }): Candle => ({ openTime: t, open: o, high: h, low: l, close: c, volume: v })),
);

const RecentTrades = z.array(
  z.object({ side: zSide, px: zDecimal, sz: zDecimal, time: z.number(), hash: z.string().optional() }),
);

const MAX_CANDLES = 5000;
const CANDLES_PER_WEIGHT = 60;

/** What anyone can read. Paper trading uses it too, without dexes, so nothing here loads the signing code. */
export function createMarketData(context: VenueContext, dexes: string[] = []): Required<MarketData> {
  const api = createApi(context);
  return {
    markets: createMarketLister(api, dexes),
    prices: (markets) => readPrices(api, markets),
    trades: (market) => readTrades(api, market),
    positionsOf: async (address) => (await readAllPerps(api, address.toLowerCase(), await context.markets())).positions,

    async book(market) {
      const { levels } = await api.info({ type: 'l2Book', coin: market.id }, L2Book);
      return { bids: levels[0], asks: levels[1] };
    },

    candles(market, interval, since) {
      const req = { coin: market.id, interval, startTime: Math.floor(since), endTime: context.clock() };
      const count = Math.min(MAX_CANDLES, Math.max(0, req.endTime - since) / SPANS[interval]);
      return api.info({ type: 'candleSnapshot', req }, Candles, Math.floor(count / CANDLES_PER_WEIGHT));
    },
  };
}

async function readPrices(api: Api, markets: Market[]): Promise<Ticker[]> {
  const dexes = new Set(markets.filter(({ kind }) => kind === 'perp').map(({ id }) => dexOf(id)));
  const [perps, spot] = await Promise.all([
    Promise.all([...dexes].map((dex) => api.info({ type: 'metaAndAssetCtxs', ...onDex(dex) }, PerpStats))),
    markets.some(({ kind }) => kind === 'spot') ? api.info({ type: 'spotMetaAndAssetCtxs' }, SpotStats) : undefined,
  ]);
  // Perps line up with their list by position. Spot entries do not, and name their coin.
  const byCoin = new Map([
    ...perps.flatMap(([{ universe }, stats]) => universe.map(({ name }, position) => [name, stats[position]] as const)),
    ...(spot?.[1].map((stats) => [stats.coin, stats] as const) ?? []),
  ]);
  return markets.flatMap(({ id }): Ticker[] => {
    const stats = byCoin.get(id);
    if (!stats?.markPx || stats.markPx === '0') return [];
    return [
      {
        marketId: id,
        price: stats.markPx,
        dayAgoPrice: stats.prevDayPx && stats.prevDayPx !== '0' ? stats.prevDayPx : undefined,
        dayVolume: stats.dayNtlVlm ?? undefined,
        hourlyFunding: stats.funding ?? undefined,
      },
    ];
  });
}

/** The tape has a row for each maker. The rows of one taker order share their time, side and transaction. */
async function readTrades(api: Api, market: Market): Promise<Trade[]> {
  const rows = await api.info({ type: 'recentTrades', coin: market.id }, RecentTrades);
  const trades = new Map<string, Trade>();
  for (const { time, side, hash = '', px, sz } of rows.filter((row) => row.sz !== '0')) {
    const id = `${time}:${side}:${hash}`;
    const earlier = trades.get(id);
    const part = { price: px, size: sz };
    trades.set(id, { id, time, side, ...(earlier ? total([earlier, part]) : part) });
  }
  return [...trades.values()].sort((a, b) => a.time - b.time);
}
