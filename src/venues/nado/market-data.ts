import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import { type Clock, SECOND } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import { unbundle } from '../bundles.ts';
import { type Candle, type Market, SPANS, type Ticker } from '../market.ts';
import { byTaker } from '../takers.ts';
import type { MarketData } from '../venue.ts';
import type { Api } from './api.ts';
import { unsign, zX18 } from './units.ts';

const Listing = z.object({
  type: z.string(),
  product_id: z.int(),
  symbol: z.string(),
  price_increment_x18: zX18,
  size_increment: zX18,
  maker_fee_rate_x18: zX18,
  taker_fee_rate_x18: zX18,
  long_weight_initial_x18: zX18,
  long_weight_maintenance_x18: zX18,
  trading_status: z.string(),
  isolated_only: z.boolean().optional(),
});
const Listings = z.object({ symbols: z.record(z.string(), Listing) });

const Contract = z.object({
  mark_price: zDecimal.nullish(),
  quote_volume: zDecimal.nullish(),
  price_change_percent_24h: zDecimal.nullish(),
  /** For 24 hours, although it is paid hourly. */
  funding_rate: zDecimal.nullish(),
});
const Levels = z.array(z.tuple([zX18, zX18]).transform(([price, size]) => ({ price, size })));
const Bar = z
  .object({
    timestamp: z.coerce.number(),
    open_x18: zX18,
    high_x18: zX18,
    low_x18: zX18,
    close_x18: zX18,
    volume: zX18,
  })
  .transform(({ timestamp, open_x18: open, high_x18: high, low_x18: low, close_x18: close, volume }): Candle => {
    return { openTime: timestamp * SECOND, open, high, low, close, volume };
  });
const Print = z
  .object({ timestamp: z.number(), price: zDecimal, base_filled: zDecimal, trade_type: z.enum(['buy', 'sell']) })
  .transform(({ timestamp, price, base_filled, trade_type: side }) => {
    return { time: timestamp * SECOND, side, price, size: unsign(base_filled).size };
  });

const QUOTE = 'USDT0';
const MOST_CANDLES = 500;

export function createMarketData(api: Api, clock: Clock): MarketData {
  return {
    async markets() {
      const { symbols } = await api.query({ type: 'symbols', product_type: 'perp' }, 2, Listings);
      // A market that only reduces stays, so that its positions can be closed.
      return Object.values(symbols)
        .filter((each) => each.type === 'perp' && each.trading_status !== 'not_tradable' && !each.isolated_only)
        .map(toMarket);
    },

    book: ({ id }) =>
      api.query(
        { type: 'market_liquidity', product_id: Number(id), depth: 50 },
        1,
        z.object({ bids: Levels, asks: Levels }),
      ),

    async prices(markets) {
      if (markets.length === 0) return [];
      const contracts = await api.archive('contracts', 2, z.record(z.string(), Contract));
      return markets.flatMap(({ id, wire }) => toTicker(id, contracts[String(wire.ticker)]) ?? []);
    },

    async candles({ id }, interval, since) {
      const span = SPANS[interval];
      const limit = Math.min(MOST_CANDLES, Math.ceil((clock() - since) / span) + 1);
      const query = { candlesticks: { product_id: Number(id), granularity: span / SECOND, limit } };
      const answer = await api.archive(query, 1 + Math.ceil(limit / 20), z.object({ candlesticks: z.array(Bar) }));
      return answer.candlesticks.filter(({ openTime }) => openTime + span > since).reverse();
    },

    async trades({ wire }) {
      const query = new URLSearchParams({ ticker_id: String(wire.ticker), limit: '100' });
      return byTaker(await api.archive(`trades?${query}`, 2, z.array(Print)));
    },
  };
}

/** `min_size` is left out: it is a value, and holds only for orders that rest. */
function toMarket(listing: z.infer<typeof Listing>): Market {
  const symbol = listing.symbol.replace(/-PERP$/, '');
  const margin = Big(1).minus(listing.long_weight_initial_x18);
  return {
    id: String(listing.product_id),
    symbol,
    kind: 'perp',
    ...unbundle(symbol.replace(/^k(?=[A-Z])/, '1000')),
    quote: QUOTE,
    lot: listing.size_increment,
    tick: listing.price_increment_x18,
    maxLeverage: margin.gt(0) ? Big(1).div(margin).round(0, Big.roundDown).toNumber() : undefined,
    maintenanceRate: decimal(Big(1).minus(listing.long_weight_maintenance_x18)),
    takerFee: listing.taker_fee_rate_x18,
    makerFee: listing.maker_fee_rate_x18,
    wire: { ticker: `${listing.symbol}_${QUOTE}` },
  };
}

function toTicker(marketId: string, contract: z.infer<typeof Contract> | undefined): Ticker | undefined {
  if (!contract?.mark_price || contract.mark_price === '0') return undefined;
  const { price_change_percent_24h: change, funding_rate: funding } = contract;
  const price = Big(contract.mark_price).prec(10);
  const growth = change ? Big(change).div(100).plus(1) : undefined;
  return {
    marketId,
    price: decimal(price),
    dayAgoPrice: growth?.gt(0) ? decimal(price.div(growth).prec(10)) : undefined,
    dayVolume: contract.quote_volume ?? undefined,
    hourlyFunding: funding ? decimal(Big(funding).div(24)) : undefined,
  };
}
