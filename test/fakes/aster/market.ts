import { candlesOf, type Level } from '../exchange/index.ts';
import { listingOf, type Query, refuse, type State } from './state.ts';

const MINUTES = { '1m': 1, '5m': 5, '15m': 15, '1h': 60, '4h': 240, '1d': 1440 };

const oneOrAll = (state: State, query: Query, row) =>
  query.symbol ? row(listingOf(state, query)) : state.exchange.listings.map(row);

export const PUBLIC: Record<string, (state: State, query: Query) => unknown> = {
  time: ({ clock }) => ({ serverTime: clock() }),
  exchangeInfo: ({ exchange }) => ({
    symbols: exchange.listings.map(({ name, base, tick, lot, band }) => ({
      ...{ symbol: name, status: 'TRADING', contractType: 'PERPETUAL', baseAsset: base, quoteAsset: 'USDT' },
      filters: [
        { filterType: 'PRICE_FILTER', tickSize: tick },
        { filterType: 'LOT_SIZE', stepSize: lot, minQty: lot },
        { filterType: 'MIN_NOTIONAL', notional: '5' },
        { filterType: 'PERCENT_PRICE', multiplierUp: (1 + band).toFixed(4), multiplierDown: (1 - band).toFixed(4) },
      ],
    })),
  }),
  fundingInfo: (state, query) =>
    oneOrAll(state, query, ({ name, fundingHours }) => ({ symbol: name, fundingIntervalHours: fundingHours })),
  premiumIndex: (state, query) =>
    oneOrAll(state, query, ({ name, mark }) => ({ symbol: name, markPrice: mark, lastFundingRate: '0.00010000' })),
  'ticker/24hr': (state, query) =>
    oneOrAll(state, query, ({ name, price }) => ({ symbol: name, openPrice: price, quoteVolume: '1000000.00' })),
  depth(state, query) {
    if (!['5', '10', '20', '50', '100', '500', '1000'].includes(query.limit)) refuse(-4021, 'Invalid depth limit.');
    const side = (levels: Level[]) => levels.map(({ price, size }) => [price, size]);
    const { bids, asks } = listingOf(state, query);
    return { bids: side(bids), asks: side(asks) };
  },
  klines(state, query) {
    const period = 60_000 * (MINUTES[query.interval] ?? refuse(-1120, 'Invalid interval.'));
    const bars = candlesOf(listingOf(state, query), period, Number(query.startTime ?? 0), state.clock());
    return bars.map(({ openTime, open, high, low, close }) => [
      openTime,
      open,
      high,
      low,
      close,
      '1',
      openTime + period - 1,
    ]);
  },
  trades: (state, query) =>
    listingOf(state, query).tape.map(({ id, time, price, size, side }) => ({
      id,
      time,
      price,
      qty: size,
      isBuyerMaker: side === 'sell',
    })),
};
