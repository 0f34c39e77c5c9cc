import { candlesOf, type Level } from '../exchange/index.ts';
import { millis, nanos, page, refuse, type State, show } from './state.ts';

const MINUTES = { CI_1_M: 1, CI_5_M: 5, CI_15_M: 15, CI_1_H: 60, CI_4_H: 240, CI_1_D: 1440 };
const malformed = () => refuse(1003, 'Request could not be processed due to malformed syntax');

export const PUBLIC = {
  all_instruments: ({ exchange }: State) => ({
    result: [
      ...exchange.listings.map(({ name, hash, base, decimals, tick, lot, minNotional }) => ({
        ...{ instrument: name, instrument_hash: hash, base, quote: 'USDT', kind: 'PERPETUAL', base_decimals: decimals },
        ...{ tick_size: tick, min_size: lot, min_notional: show(minNotional), funding_interval_hours: 8 },
      })),
      { instrument: 'ETH_USDT_Fut_20Oct28', base: 'ETH', quote: 'USDT', kind: 'FUTURE' },
    ],
  }),

  ticker(state: State, { instrument }) {
    const { mark, price } = state.listingOf(instrument);
    const volumes = { buy_volume_24h_q: '600000.0', sell_volume_24h_q: '400000.0' };
    return {
      result: { instrument, mark_price: show(mark), open_price: show(price), ...volumes, funding_rate: '0.01' },
    };
  },

  book(state: State, { instrument, depth }) {
    if (![10, 50, 100, 500].includes(depth)) malformed();
    const { bids, asks } = state.listingOf(instrument);
    const side = (levels: Level[]) =>
      levels.map(({ price, size }) => ({ price: show(price), size: show(size), num_orders: 1 }));
    return { result: { instrument, bids: side(bids), asks: side(asks) } };
  },

  kline(state: State, query) {
    const period = (MINUTES[query.interval] ?? malformed()) * 60_000;
    if (query.type !== 'TRADE') malformed();
    const candles = candlesOf(state.listingOf(query.instrument), period, millis(query.start_time), state.clock());
    const rows = candles.map(({ openTime, open, high, low, close }) => ({
      open_time: nanos(openTime),
      ...{ open: show(open), high: show(high), low: show(low), close: show(close), volume_b: '10.0' },
    }));
    return page(rows, query);
  },

  trade(state: State, { instrument, limit }) {
    const rows = state.listingOf(instrument).tape.map(({ time, side, price, size }) => ({
      ...{ event_time: nanos(time), is_taker_buyer: side === 'buy', price: show(price), size: show(size) },
    }));
    return { result: page(rows, { limit }).result };
  },
};
