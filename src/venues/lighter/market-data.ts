import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { memo } from '../../lib/memo.ts';
import { type Clock, MINUTE } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import type { Candle, Level, Ticker } from '../market.ts';
import type { MarketData } from '../venue.ts';
import { readPositionsOf } from './account.ts';
import { type Api, zId, zList } from './api.ts';
import { readMarkets } from './markets.ts';
import { readTape } from './trades.ts';

const BOOK_ORDERS = 250;
const MAX_CANDLES = 500;
/** Funding is paid hourly, but quoted for eight hours. */
const FUNDING_HOURS = 8;

const Resting = z.object({ price: zDecimal, remaining_base_amount: zDecimal });
const Orders = z.object({ bids: zList(Resting), asks: zList(Resting) });

const Stats = z.object({
  market_id: zId,
  mark_price: zDecimal.optional(),
  last_trade_price: zDecimal,
  daily_price_change: zDecimal,
  daily_quote_token_volume: zDecimal,
});
const AllStats = z.object({ order_book_details: zList(Stats) });

const Rates = z.object({ funding_rates: zList(z.object({ market_id: zId, exchange: z.string(), rate: zDecimal })) });

const Candles = z.object({
  c: zList(
    z
      .object({ t: z.number(), o: zDecimal, h: zDecimal, l: zDecimal, c: zDecimal, v: zDecimal.default('0') })
      .transform(({ t, o, h, l, c, v }): Candle => ({ openTime: t, open: o, high: h, low: l, close: c, volume: v })),
  ),
});

export function createMarketData(api: Api, clock: Clock): Required<MarketData> {
  const funding = memo<Map<string, Decimal>>(clock, MINUTE);

  return {
    markets: () => readMarkets(api),
    trades: (market) => readTape(api, market),
    positionsOf: (address) => readPositionsOf(api, address),

    async book({ id }) {
      const { bids, asks } = await api.browse('orderBookOrders', { market_id: id, limit: BOOK_ORDERS }, Orders);
      return { bids: toLevels(bids).reverse(), asks: toLevels(asks) };
    },

    async prices(markets) {
      const [first, second] = markets;
      if (!first) return [];
      const [{ order_book_details: all }, rates] = await Promise.all([
        // The whole list is some 400 KB, but only one call.
        api.browse('orderBookDetails', second ? { filter: 'perp' } : { market_id: first.id }, AllStats),
        funding('all', () => readFunding(api)).catch(() => undefined),
      ]);
      const wanted = new Set(markets.map(({ id }) => id));
      return all
        .filter((stats) => wanted.has(stats.market_id))
        .map((stats) => toTicker(stats, rates?.get(stats.market_id)))
        .filter(({ price }) => price !== '0');
    },

    async candles({ id }, resolution, since) {
      const span = { start_timestamp: Math.floor(since), end_timestamp: clock(), count_back: MAX_CANDLES };
      const { c: candles } = await api.browse('candles', { market_id: id, resolution, ...span }, Candles);
      // `count_back` may reach further back than was asked. The last candle to open by `since` still covers it.
      const sorted = candles.toSorted((a, b) => a.openTime - b.openTime);
      return sorted.filter((_, index) => (sorted[index + 1]?.openTime ?? Number.POSITIVE_INFINITY) > since);
    },
  };
}

/** The venue lists single orders. Lowest price first. */
function toLevels(orders: z.infer<typeof Resting>[]): Level[] {
  const sizes = new Map<Decimal, Big>();
  for (const { price, remaining_base_amount: size } of orders) sizes.set(price, Big(size).plus(sizes.get(price) ?? 0));
  return [...sizes].map(([price, size]) => ({ price, size: decimal(size) })).sort((a, b) => Big(a.price).cmp(b.price));
}

async function readFunding(api: Api): Promise<Map<string, Decimal>> {
  const { funding_rates: rates } = await api.browse('funding-rates', {}, Rates);
  const own = rates.filter(({ exchange }) => exchange === 'lighter');
  return new Map(own.map(({ market_id, rate }) => [market_id, decimal(Big(rate).div(FUNDING_HOURS).round(12))]));
}

function toTicker(stats: z.infer<typeof Stats>, hourlyFunding: Decimal | undefined): Ticker {
  const growth = Big(stats.daily_price_change).div(100).plus(1);
  const traded = growth.gt(0) && stats.last_trade_price !== '0';
  return {
    marketId: stats.market_id,
    price: stats.mark_price ?? stats.last_trade_price,
    dayAgoPrice: traded ? decimal(Big(stats.last_trade_price).div(growth).prec(8)) : undefined,
    dayVolume: stats.daily_quote_token_volume,
    hourlyFunding,
  };
}
