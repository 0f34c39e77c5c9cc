import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal, min } from '../../lib/decimal.ts';
import { memo } from '../../lib/memo.ts';
import { type Clock, HOUR } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import { unbundle } from '../bundles.ts';
import type { Market, Ticker } from '../market.ts';
import { byTaker } from '../takers.ts';
import type { MarketData } from '../venue.ts';
import type { Api } from './api.ts';

const Listing = z.object({
  symbol: z.string(),
  status: z.string(),
  contractType: z.string(),
  baseAsset: z.string(),
  quoteAsset: z.string(),
  filters: z.array(z.looseObject({ filterType: z.string() })),
});

const Filters = z.object({
  PRICE_FILTER: z.object({ tickSize: zDecimal }),
  LOT_SIZE: z.object({ stepSize: zDecimal, minQty: zDecimal }),
  MIN_NOTIONAL: z.object({ notional: zDecimal }).optional(),
  PERCENT_PRICE: z.object({ multiplierUp: zDecimal, multiplierDown: zDecimal }).optional(),
});

/** One market comes bare, and all of them in a list. */
const oneOrAll = <T>(row: z.ZodType<T>): z.ZodType<T[]> => z.union([z.array(row), row.transform((one) => [one])]);

export const Marks = oneOrAll(
  z.object({ symbol: z.string(), markPrice: zDecimal, lastFundingRate: zDecimal.optional().catch(undefined) }),
);
const Days = oneOrAll(z.object({ symbol: z.string(), openPrice: zDecimal, quoteVolume: zDecimal }));
const Periods = z.array(z.object({ symbol: z.string(), fundingIntervalHours: z.number().nullish() }));
const Levels = z.array(z.tuple([zDecimal, zDecimal]).transform(([price, size]) => ({ price, size })));
const Bars = z.array(z.tuple([z.number(), zDecimal, zDecimal, zDecimal, zDecimal, zDecimal], z.unknown()));
const Tape = z.array(z.object({ time: z.number(), price: zDecimal, qty: zDecimal, isBuyerMaker: z.boolean() }));

/** The market list has no fees. These are the rates that the API reference shows. */
const FEES = { takerFee: '0.0004', makerFee: '0.0002' };

export function createMarketData(api: Api, clock: Clock): MarketData {
  const periods = memo<z.infer<typeof Periods>>(clock, HOUR);

  return {
    async markets() {
      const { symbols } = await api.read('exchangeInfo', {}, 1, z.object({ symbols: z.array(Listing) }));
      return symbols.filter(isTradable).flatMap(toMarket);
    },

    book: ({ id }) => api.read('depth', { symbol: id, limit: 50 }, 2, z.object({ bids: Levels, asks: Levels })),

    async prices(markets) {
      if (markets.length === 0) return [];
      const symbol = markets.length === 1 ? markets[0]?.id : undefined;
      const [marks, days, hours] = await Promise.all([
        api.read('premiumIndex', { symbol }, 1, Marks).then(bySymbol),
        api.read('ticker/24hr', { symbol }, symbol ? 1 : 40, Days).then(bySymbol),
        periods('', () => api.read('fundingInfo', {}, 1, Periods)).then(bySymbol),
      ]);
      return markets.flatMap(({ id }): Ticker[] => {
        const [mark, day, period] = [marks.get(id), days.get(id), hours.get(id)?.fundingIntervalHours];
        if (!mark || mark.markPrice === '0') return [];
        const rate = mark.lastFundingRate;
        return [
          {
            marketId: id,
            price: mark.markPrice,
            dayAgoPrice: day?.openPrice === '0' ? undefined : day?.openPrice,
            dayVolume: day?.quoteVolume,
            hourlyFunding: rate && period ? decimal(Big(rate).div(period)) : undefined,
          },
        ];
      });
    },

    async candles({ id }, interval, since) {
      // With a start time, a long span would lose its newest end.
      const bars = await api.read('klines', { symbol: id, interval, limit: 1000 }, 5, Bars);
      return bars
        .filter((_, index) => (bars[index + 1]?.[0] ?? Number.POSITIVE_INFINITY) > since)
        .map(([openTime, open, high, low, close, volume]) => ({ openTime, open, high, low, close, volume }));
    },

    async trades({ id }) {
      const rows = await api.read('trades', { symbol: id, limit: 200 }, 1, Tape);
      return byTaker(
        rows.map(({ time, price, qty, isBuyerMaker }) => ({
          time,
          price,
          size: qty,
          side: isBuyerMaker ? 'sell' : 'buy',
        })),
      );
    },
  };
}

const bySymbol = <T extends { symbol: string }>(rows: T[]): Map<string, T> =>
  new Map(rows.map((row) => [row.symbol, row]));

function bandOf({
  multiplierUp,
  multiplierDown,
}: Record<'multiplierUp' | 'multiplierDown', Decimal>): Decimal | undefined {
  const band = min(Big(multiplierUp).minus(1), Big(1).minus(multiplierDown));
  return band.gt(0) ? decimal(band) : undefined;
}

/** The venue's own samples disagree on how to sign a name that needs percent-encoding. */
const isTradable = ({ symbol, status, contractType, quoteAsset }: z.infer<typeof Listing>): boolean =>
  status === 'TRADING' && contractType === 'PERPETUAL' && quoteAsset === 'USDT' && /^[\w.-]+$/.test(symbol);

function toMarket({ symbol, baseAsset, quoteAsset, filters }: z.infer<typeof Listing>): Market[] {
  const { data } = Filters.safeParse(Object.fromEntries(filters.map((filter) => [filter.filterType, filter])));
  if (!data) return [];
  return [
    {
      ...unbundle(baseAsset),
      ...FEES,
      id: symbol,
      symbol: baseAsset,
      kind: 'perp',
      quote: quoteAsset,
      tick: data.PRICE_FILTER.tickSize,
      lot: data.LOT_SIZE.stepSize,
      minSize: data.LOT_SIZE.minQty,
      minValue: data.MIN_NOTIONAL?.notional,
      priceBand: data.PERCENT_PRICE && bandOf(data.PERCENT_PRICE),
      wire: {},
    },
  ];
}
