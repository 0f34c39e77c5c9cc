import Big from 'big.js';
import * as z from 'zod';
import { decimal, max, min } from '../../lib/decimal.ts';
import { type Clock, HOUR, MINUTE } from '../../lib/time.ts';
import { zDecimal } from '../answer.ts';
import { unbundle } from '../bundles.ts';
import { type Candle, type Market, SPANS, type Ticker } from '../market.ts';
import { byTaker } from '../takers.ts';
import type { MarketData } from '../venue.ts';
import { type Api, zMaybe, zResults, zSide, zTime } from './api.ts';

const Kind = z.looseObject({
  asset_kind: z.string(),
  market_kind: z.string().optional(),
  trading_mode: z.string().optional(),
});
const Fee = z.object({ fee: zMaybe }).nullish();
const Perp = z.object({
  symbol: z.string(),
  base_currency: z.string(),
  price_tick_size: zDecimal,
  order_size_increment: zDecimal,
  min_notional: zDecimal,
  price_bands_width: zMaybe,
  funding_period_hours: zMaybe,
  delta1_cross_margin_params: z.object({ imf_base: zDecimal, mmf_factor: zDecimal }).nullish(),
  fee_config: z.object({ api_fee: z.object({ maker_fee: Fee, taker_fee: Fee }).nullish() }).nullish(),
});
/** Options and spot are mixed in, and a market that is not `cross` needs an isolated account. */
const Perps = zResults(Kind)
  .transform((rows): unknown[] =>
    rows.filter(
      ({ asset_kind, market_kind, trading_mode }) =>
        asset_kind === 'PERP' && (market_kind ?? 'cross') === 'cross' && trading_mode !== 'RFQ_ONLY',
    ),
  )
  .pipe(z.array(Perp));

const Summary = z.object({
  symbol: z.string(),
  mark_price: zMaybe,
  volume_24h: zMaybe,
  price_change_rate_24h: zMaybe,
  funding_rate: zMaybe,
});
const Levels = z
  .array(z.tuple([zDecimal, zDecimal]).transform(([price, size]) => ({ price, size })))
  .nullable()
  .transform((levels) => levels ?? []);
const Bar = z
  .tuple([zTime, zDecimal, zDecimal, zDecimal, zDecimal, zDecimal], z.unknown())
  .transform(([openTime, open, high, low, close, volume]): Candle => ({ openTime, open, high, low, close, volume }));
const Print = z
  .object({ created_at: zTime, side: zSide, price: zDecimal, size: zDecimal, trade_type: z.string() })
  .transform(({ created_at: time, trade_type: type, ...rest }) => ({ ...rest, time, type }));

/** The published base rates for API orders, for a market that lists none. */
const FEES = { taker: '0.00045', maker: '0.00003' };
const FUNDING_HOURS = 8;

export function createMarketData(api: Api, clock: Clock): MarketData {
  return {
    markets: async () => (await api.read('/markets', {}, Perps)).map(toMarket),

    book: ({ id }) =>
      api.read(`/orderbook/${encodeURIComponent(id)}`, { depth: 50 }, z.object({ bids: Levels, asks: Levels })),

    async prices(markets) {
      const [first, second] = markets;
      if (!first) return [];
      const rows = await api.read('/markets/summary', { market: second ? 'ALL' : first.id }, zResults(Summary));
      const bySymbol = new Map(rows.map((row) => [row.symbol, row]));
      return markets.flatMap((market) => toTicker(market, bySymbol.get(market.id)) ?? []);
    },

    async candles({ id }, interval, since) {
      const span = SPANS[interval];
      const range = { start_at: since - (since % span), end_at: Math.floor(clock()) };
      const query = { symbol: id, resolution: Math.min(span, HOUR) / MINUTE, ...range };
      return widen(await api.read('/markets/klines', query, zResults(Bar)), span);
    },

    async trades({ id }) {
      const prints = await api.read('/trades', { market: id }, zResults(Print));
      return [false, true]
        .flatMap((liquidation) =>
          byTaker(prints.filter(({ type }) => (type === 'LIQUIDATION') === liquidation)).map((trade) => ({
            ...trade,
            id: liquidation ? `${trade.id}:liquidation` : trade.id,
            liquidation,
          })),
        )
        .sort((a, b) => a.time - b.time);
    },
  };
}

function toMarket(perp: z.infer<typeof Perp>): Market {
  const { base_currency: name, delta1_cross_margin_params: margin } = perp;
  const fees = perp.fee_config?.api_fee;
  const isMargined = margin && margin.imf_base !== '0';
  return {
    id: perp.symbol,
    symbol: name,
    kind: 'perp',
    ...unbundle(name.replace(/^k(?=[A-Z])/, '1000')),
    quote: 'USDC',
    lot: perp.order_size_increment,
    tick: perp.price_tick_size,
    minValue: perp.min_notional,
    priceBand: perp.price_bands_width === '0' ? undefined : perp.price_bands_width,
    maxLeverage: isMargined ? Big(1).div(margin.imf_base).round(0, Big.roundDown).toNumber() : undefined,
    maintenanceRate: isMargined ? decimal(Big(margin.imf_base).times(margin.mmf_factor)) : undefined,
    takerFee: fees?.taker_fee?.fee ?? FEES.taker,
    makerFee: fees?.maker_fee?.fee ?? FEES.maker,
    wire: { fundingHours: Number(perp.funding_period_hours) || FUNDING_HOURS },
  };
}

function toTicker({ id, wire }: Market, row: z.infer<typeof Summary> | undefined): Ticker | undefined {
  if (!row?.mark_price || row.mark_price === '0') return undefined;
  const { mark_price: price, price_change_rate_24h: change, funding_rate: funding } = row;
  return {
    marketId: id,
    price,
    dayAgoPrice: change && Big(change).gt(-1) ? decimal(Big(price).div(Big(change).plus(1)).prec(10)) : undefined,
    dayVolume: row.volume_24h,
    hourlyFunding: funding && decimal(Big(funding).div(Number(wire.fundingHours))),
  };
}

/** The venue's longest candle is an hour. */
function widen(bars: Candle[], span: number): Candle[] {
  const candles: Candle[] = [];
  for (const bar of bars.toSorted((a, b) => a.openTime - b.openTime)) {
    const openTime = bar.openTime - (bar.openTime % span);
    const last = candles.at(-1);
    if (last?.openTime === openTime) {
      last.high = decimal(max(last.high, bar.high));
      last.low = decimal(min(last.low, bar.low));
      last.close = bar.close;
      last.volume = decimal(Big(last.volume).plus(bar.volume));
    } else candles.push({ ...bar, openTime });
  }
  return candles;
}
