import Big from 'big.js';
import { type Decimal, decimal, max } from '../../lib/decimal.ts';
import { type Clock, DAY, HOUR, SECOND } from '../../lib/time.ts';
import { RefusedError } from '../errors.ts';
import type { Candle, Level, Market, Side, Ticker, Trade } from '../market.ts';
import { roundLimit, roundPrice, roundSize, SPANS } from '../market.ts';
import type { MarketData } from '../venue.ts';
import { CURRENCY } from './document.ts';
import { chance, drift, KNOT, noise, seedOf } from './price-path.ts';

interface Coin {
  symbol: string;
  /** What the price wanders around. */
  centre: number;
  /** Relative to BTC. Above 2, a market order might miss its worst price within a card's minute. */
  volatility: number;
  sizeDecimals: number;
  maxLeverage: number;
  /** Millions of dollars a day. */
  volume: number;
  spot?: boolean;
  thousandOf?: string;
}

const COINS: Coin[] = [
  { symbol: 'BTC', centre: 97_450, volatility: 1, sizeDecimals: 5, maxLeverage: 40, volume: 2400, spot: true },
  { symbol: 'ETH', centre: 3500, volatility: 1.3, sizeDecimals: 4, maxLeverage: 25, volume: 1300, spot: true },
  { symbol: 'SOL', centre: 190, volatility: 1.6, sizeDecimals: 2, maxLeverage: 20, volume: 520, spot: true },
  { symbol: 'HYPE', centre: 28, volatility: 2, sizeDecimals: 2, maxLeverage: 10, volume: 310, spot: true },
  { symbol: 'XRP', centre: 2.3, volatility: 1.6, sizeDecimals: 0, maxLeverage: 20, volume: 180 },
  { symbol: 'DOGE', centre: 0.32, volatility: 1.9, sizeDecimals: 0, maxLeverage: 10, volume: 95 },
  { symbol: 'kPEPE', centre: 0.018, volatility: 2, sizeDecimals: 0, maxLeverage: 10, volume: 60, thousandOf: 'PEPE' },
  { symbol: 'LINK', centre: 23, volatility: 1.7, sizeDecimals: 1, maxLeverage: 10, volume: 35 },
  { symbol: 'AVAX', centre: 38, volatility: 1.7, sizeDecimals: 2, maxLeverage: 10, volume: 28 },
  { symbol: 'LTC', centre: 104, volatility: 1.4, sizeDecimals: 2, maxLeverage: 10, volume: 22 },
  { symbol: 'HBAR', centre: 0.27, volatility: 1.9, sizeDecimals: 0, maxLeverage: 5, volume: 14 },
  { symbol: 'DOT', centre: 7.2, volatility: 1.6, sizeDecimals: 1, maxLeverage: 10, volume: 11 },
];

const DEPTH = 20;
const TAPE = { length: 20, gap: 3 * SECOND };
const MAX_CANDLES = 1000;
/** Enough for every knot of an hour. Longer candles can miss an extreme by a hair. */
const SAMPLES_PER_CANDLE = 240;

/** Floats shape the made-up numbers; each becomes a decimal on the market's tick or lot before it leaves this file. */
interface Listing {
  market: Market;
  seed: number;
  dayVolume: number;
  priceAt(time: number): number;
}

function listingsOf(coin: Coin): Listing[] {
  const { symbol, sizeDecimals, maxLeverage, thousandOf } = coin;
  const pathSeed = seedOf(symbol);
  const priceAt = (time: number): number => coin.centre * (1 + coin.volatility * drift(pathSeed, time));
  const listing = (market: Market, dayVolume: number) => ({ market, seed: seedOf(market.id), dayVolume, priceAt });
  const common = {
    base: thousandOf ?? symbol,
    quote: CURRENCY,
    lot: decimal(`1e-${sizeDecimals}`),
    tick: decimal(`1e${sizeDecimals - 6}`),
    priceDigits: 5,
    minValue: '10',
    wire: {},
  };
  const perp: Market = {
    ...common,
    ...(thousandOf && { multiplier: 1000 }),
    id: symbol,
    symbol,
    kind: 'perp',
    maxLeverage,
    maintenanceRate: decimal(Big('0.5').div(maxLeverage)),
    takerFee: '0.00045',
    makerFee: '0.00015',
  };
  const pair = `${symbol}/${CURRENCY}`;
  const spot: Market = { ...common, id: pair, symbol: pair, kind: 'spot', takerFee: '0.0007', makerFee: '0.0004' };
  return [listing(perp, coin.volume * 1e6), ...(coin.spot ? [listing(spot, coin.volume * 5e4)] : [])];
}

const onTick = ({ market }: Listing, price: number): Decimal => roundPrice(market, price, 'down');

const sizeWorth = ({ market }: Listing, dollars: number, price: Big.BigSource): Decimal =>
  decimal(max(market.lot, roundSize(market, dollars / Number(price))));

function tickerAt(listing: Listing, now: number): Ticker {
  const { market, seed } = listing;
  const funding = Big(0.0000125 + 0.00002 * noise(seed, Math.floor(now / HOUR) / 8)).round(8);
  return {
    marketId: market.id,
    price: onTick(listing, listing.priceAt(now)),
    dayAgoPrice: onTick(listing, listing.priceAt(now - DAY)),
    dayVolume: decimal(Math.round(listing.dayVolume * (1 + 0.2 * noise(seed, now / DAY)))),
    ...(market.kind === 'perp' && { hourlyFunding: decimal(funding) }),
  };
}

function levelsAt(listing: Listing, side: Side, now: number, depth = DEPTH): Level[] {
  const away = side === 'buy' ? -1 : 1;
  let price = roundLimit(listing.market, side, listing.priceAt(now) * (1 + away * 0.00001));
  return Array.from({ length: depth }, (_, rank) => {
    if (rank > 0) price = roundLimit(listing.market, side, Big(price).times(1 + away * 0.0001));
    const plenty = 0.4 + chance(listing.seed + away * (rank + 1), Math.floor(now / SECOND));
    return { price, size: sizeWorth(listing, Math.sqrt(listing.dayVolume) * (1 + rank / 3) * plenty, price) };
  });
}

function candleAt(listing: Listing, openTime: number, length: number, now: number): Candle {
  const end = Math.min(openTime + length, now);
  const step = Math.max(KNOT, length / SAMPLES_PER_CANDLE);
  const open = listing.priceAt(openTime);
  const close = listing.priceAt(end);
  const prices = [open, close];
  for (let time = openTime + step; time < end; time += step) prices.push(listing.priceAt(time));
  const activity = 0.3 + 2.8 * chance(listing.seed, openTime / length) * chance(listing.seed + 1, openTime / length);
  return {
    openTime,
    open: onTick(listing, open),
    high: onTick(listing, Math.max(...prices)),
    low: onTick(listing, Math.min(...prices)),
    close: onTick(listing, close),
    volume: sizeWorth(listing, (listing.dayVolume * activity * (end - openTime)) / DAY, open),
  };
}

function tradesAt(listing: Listing, slot: number): Trade[] {
  const time = slot * TAPE.gap;
  const side = listing.priceAt(time) >= listing.priceAt(time - TAPE.gap) ? 'buy' : 'sell';
  const dollars = ((listing.dayVolume * TAPE.gap) / DAY) * (0.01 + 4 * chance(listing.seed, slot) ** 3);
  return levelsAt(listing, side === 'buy' ? 'sell' : 'buy', time, 1).map(({ price }) => ({
    id: `${listing.market.id}-${slot}`,
    time,
    side,
    price,
    size: sizeWorth(listing, dollars, price),
  }));
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** A made-up market that depends on nothing but the clock, so that every instance sees the same one. */
export function createSimulatedMarket(clock: Clock): MarketData {
  const listings = new Map(COINS.flatMap(listingsOf).map((listing) => [listing.market.id, listing]));

  function find(market: Market): Listing {
    const listing = listings.get(market.id);
    if (!listing) throw new RefusedError('unsupported', `The simulated market does not list ${market.symbol}.`);
    return listing;
  }

  return {
    markets: async () => [...listings.values()].map((listing) => listing.market),

    async book(market) {
      const now = clock();
      return { bids: levelsAt(find(market), 'buy', now), asks: levelsAt(find(market), 'sell', now) };
    },

    async prices(markets) {
      const now = clock();
      return markets.filter(({ id }) => listings.has(id)).map((market) => tickerAt(find(market), now));
    },

    async candles(market, interval, since) {
      const now = clock();
      const length = SPANS[interval];
      const last = Math.floor(now / length);
      const first = Math.max(Math.floor(since / length), last - MAX_CANDLES + 1);
      return range(first, last).map((index) => candleAt(find(market), index * length, length, now));
    },

    async trades(market) {
      const last = Math.floor(clock() / TAPE.gap);
      return range(last - TAPE.length + 1, last).flatMap((slot) => tradesAt(find(market), slot));
    },
  };
}
