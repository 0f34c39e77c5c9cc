import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { zDecimal } from '../answer.ts';
import { unbundle } from '../bundles.ts';
import type { Interval, Market, Ticker } from '../market.ts';
import { byTaker } from '../takers.ts';
import type { MarketData } from '../venue.ts';
import { readPerpState } from './account.ts';
import { type Api, ENGINES, type Engine, engineOf, listOf, zSide } from './api.ts';

/** The venue writes "no bound" and "no price" as zero. */
const zOptional = zDecimal.nullish().transform((value) => (value && value !== '0' ? value : undefined));

const Listing = z.object({
  id: z.int(),
  name: z.string(),
  displayName: z.string().nullish(),
  baseCoin: z.string(),
  quoteCoin: z.string(),
  status: z.string(),
  tickSize: zDecimal,
  stepSize: zDecimal,
  minQuantity: zOptional,
  minNotional: zOptional,
  buyLimitUpRatio: zOptional,
  sellLimitDownRatio: zOptional,
  makerFee: zDecimal,
  takerFee: zDecimal,
  maxLeverage: z.number().optional(),
  initLeverage: z.number().optional(),
  fundingInterval: z.number().optional(),
  marginTiers: listOf(z.object({ maintenanceMarginRate: zDecimal })),
});

const Stats = z.object({
  symbol: z.string(),
  lastPx: zOptional,
  openPx: zOptional,
  bidPx: zOptional,
  askPx: zOptional,
  markPrice: zOptional,
  quoteVolume: zDecimal.nullish(),
  fundingRate: zDecimal.nullish(),
});

const Levels = listOf(z.tuple([zDecimal, zDecimal]).transform(([price, size]) => ({ price, size })));
const Bars = listOf(z.object({ t: z.number(), o: zDecimal, h: zDecimal, l: zDecimal, c: zDecimal, v: zDecimal }));
const Tape = listOf(z.object({ T: z.number(), S: zSide, p: zDecimal, q: zDecimal }));

const MINUTES: Record<Interval, number> = { '1m': 1, '5m': 5, '15m': 15, '1h': 60, '4h': 240, '1d': 1440 };
const MAX_CANDLES = 1000;
const CANDLES_PER_WEIGHT = 25;

const pathOf = (market: Market): string => `/${engineOf(market)}/markets/${encodeURIComponent(market.id)}`;

export function createMarketData(api: Api, clock: () => number): Required<MarketData> {
  return {
    markets: async () => (await Promise.all([readMarkets(api, 'perps'), readMarkets(api, 'spot')])).flat(),
    book: (market) => api.read(`${pathOf(market)}/orderbook?limit=100`, 5, z.object({ bids: Levels, asks: Levels })),
    prices: (markets) => readPrices(api, markets),
    positionsOf: async (address) => (await readPerpState(api, address.toLowerCase())).positions,

    async candles(market, interval, since) {
      const span = MINUTES[interval] * 60_000;
      const startTime = Math.floor(Math.max(since, clock() - (MAX_CANDLES - 1) * span));
      const query = `interval=${interval === '1d' ? '1D' : interval}&startTime=${startTime}&limit=${MAX_CANDLES}`;
      const weight = 20 + Math.max(1, Math.ceil((clock() - startTime) / span / CANDLES_PER_WEIGHT));
      const bars = await api.read(`${pathOf(market)}/klines?${query}`, weight, Bars);
      return bars
        .map(({ t, o, h, l, c, v }) => ({ openTime: t, open: o, high: h, low: l, close: c, volume: v }))
        .sort((a, b) => a.openTime - b.openTime);
    },

    async trades(market) {
      const rows = await api.read(`${pathOf(market)}/trades?limit=200`, 20, Tape);
      return byTaker(rows.map(({ T, S, p, q }) => ({ time: T, side: S, price: p, size: q })));
    },
  };
}

async function readMarkets(api: Api, engine: Engine): Promise<Market[]> {
  const listings = await api.read(`/${engine}/markets/symbols`, 2, z.array(Listing));
  return listings
    .filter(({ status, quoteCoin }) => status === 'TRADING' && (engine === 'perps' || quoteCoin === 'vUSDC'))
    .map((listing) => ({
      ...namesOf(engine, listing),
      id: listing.name,
      quote: 'USDC',
      lot: listing.stepSize,
      tick: listing.tickSize,
      minSize: listing.minQuantity,
      minValue: listing.minNotional,
      priceBand: [listing.buyLimitUpRatio, listing.sellLimitDownRatio]
        .filter((ratio) => ratio !== undefined)
        .sort((a, b) => Big(a).cmp(b))[0],
      maxLeverage: listing.maxLeverage,
      maintenanceRate: listing.marginTiers[0]?.maintenanceMarginRate,
      takerFee: listing.takerFee,
      makerFee: listing.makerFee,
      wire: {
        id: listing.id,
        coin: listing.baseCoin,
        leverage: listing.initLeverage,
        fundingSeconds: listing.fundingInterval,
      },
    }));
}

/** Spot coins are wrapped (`vBTC`, `WSOSO`), and only the display name says of what. */
function namesOf(
  engine: Engine,
  { name, displayName, baseCoin }: z.infer<typeof Listing>,
): Pick<Market, 'kind' | 'symbol' | 'base' | 'multiplier'> {
  if (engine === 'spot') {
    const base = displayName?.split('/')[0] || baseCoin;
    return { kind: 'spot', symbol: `${base}/USDC`, base };
  }
  const symbol = name.replace(/-USD$/, '');
  return { kind: 'perp', symbol, ...unbundle(symbol) };
}

async function readPrices(api: Api, markets: Market[]): Promise<Ticker[]> {
  const engines = ENGINES.filter((engine) => markets.some((market) => engineOf(market) === engine));
  const lists = await Promise.all(engines.map((engine) => api.read(`/${engine}/markets/tickers`, 2, listOf(Stats))));
  const byName = new Map(lists.flat().map((stats) => [stats.symbol, stats]));
  return markets.flatMap(({ id, wire }): Ticker[] => {
    const stats = byName.get(id);
    const price = stats && priceOf(stats);
    if (!price) return [];
    const { openPx, quoteVolume, fundingRate } = stats;
    const seconds = Number(wire.fundingSeconds);
    const hourlyFunding = fundingRate && seconds > 0 ? decimal(Big(fundingRate).times(3600).div(seconds)) : undefined;
    return [{ marketId: id, price, dayAgoPrice: openPx, dayVolume: quoteVolume ?? undefined, hourlyFunding }];
  });
}

function priceOf({ markPrice, bidPx, askPx, lastPx }: z.infer<typeof Stats>): Decimal | undefined {
  return markPrice ?? (bidPx && askPx ? decimal(Big(bidPx).plus(askPx).div(2)) : lastPx);
}
