import Big from 'big.js';
import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/grvt/index.ts';
import { recoverOrder } from '../fakes/grvt/create-order.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('grvt')?.responses ?? [];
const nameOf = ({ request }) => /\/(\w+)( |$)/.exec(request)?.[1];
const first = (name) => responses.find((entry) => nameOf(entry) === name)?.response;

const access = { owner: '1', signer: '', profile: {}, readSecret: 'key' };
const market = { id: 'BTC_USDT_Perp', wire: { fundingHours: 8 } };
const plain = (value) => Big(value).toFixed();
const millis = (nanos) => Number(nanos.slice(0, -6));
const submission = (type) => ({ action: { type }, payload: '{}', clientId: '0'.repeat(32), signedAt: 0, deadline: 1 });

/** The real adapter, answered from the recordings. */
function venueAnswering(answers) {
  const http = async ({ url }) => {
    const name = url.split('/').at(-1);
    const answer = answers[name] ?? first(name);
    return {
      status: answer.code ? answer.status : 200,
      headers: { 'set-cookie': ['gravity=a'] },
      text: JSON.stringify(answer),
    };
  };
  return createVenue({ network: 'mainnet', clock: () => 0, http, settings: {} });
}

/** By the name of the call. Some recordings are one row of an answer, or come from a call with the same rows. */
const CHECKS = {
  async instruments(_, answer) {
    const result = answer.result ?? [answer];
    expect(await venueAnswering({ all_instruments: { result } }).markets()).toMatchObject(
      result.map((row) => ({
        symbol: row.base,
        lot: row.min_size,
        minValue: plain(row.min_notional),
        wire: { hash: row.instrument_hash },
      })),
    );
  },
  async ticker(venue, { result }) {
    const expected = { price: result.mark_price, hourlyFunding: plain(Big(result.funding_rate).div(800)) };
    expect(await venue.prices([market])).toMatchObject([expected]);
  },
  async book(venue, { result }) {
    expect((await venue.book(market)).asks).toEqual(result.asks.map(({ price, size }) => ({ price, size })));
  },
  async trade_history(_, row) {
    const expected = { time: millis(row.event_time), size: row.size, side: row.is_taker_buyer ? 'buy' : 'sell' };
    expect(await venueAnswering({ trade: { result: [row] } }).trades(market)).toMatchObject([expected]);
  },
  async kline(_, { result }) {
    const candles = await venueAnswering({ kline: { result, next: '' } }).candles(market, '1m', 0);
    expect(candles).toMatchObject(result.map((row) => ({ openTime: millis(row.open_time), close: row.close })));
  },
  async create_order(venue, { code }) {
    const outcome = await venue.send(submission('order'), access).catch((error) => error.name);
    expect(outcome).toBe(code === 2012 ? 'UnknownError' : 'pending');
  },
  async order(venue, { result }) {
    const filled = { size: result.state.traded_size[0], price: plain(result.state.avg_fill_price[0]) };
    expect(await venue.lookUp(submission('order'), access)).toMatchObject({
      status: 'closed',
      orderId: result.order_id,
      filled,
    });
    const { signer } = await recoverOrder(result, { hash: '0x030501', decimals: 9 }, 325);
    expect(signer).toBe(result.signature.signer);
  },
  async open_orders(venue, { result }) {
    expect((await venue.openOrders(access)).map(({ id, size, trigger }) => [id, size, trigger])).toEqual(
      result.map((row) => [row.order_id, row.state.book_size[0], undefined]),
    );
  },
  async cancel_order(venue) {
    expect(await venue.send(submission('cancel'), access)).toBe('pending');
  },
  async account_summary(venue, { result }) {
    expect(await venue.account(access)).toMatchObject({ equity: plain(result.total_equity) });
  },
  async positions(_, { result: positions }) {
    const venue = venueAnswering({ account_summary: { result: { ...first('account_summary').result, positions } } });
    expect((await venue.account(access)).positions).toMatchObject(
      positions.map((row) => ({
        size: row.size,
        liquidationPrice: row.est_liquidation_price,
        leverage: Number(row.leverage),
      })),
    );
  },
  async fill_history(venue, { result }) {
    expect(await venue.fills(access, 0)).toMatchObject(result.map((row) => ({ orderId: row.order_id, fee: row.fee })));
  },
  async get_all_initial_leverage(_, row) {
    const venue = venueAnswering({ get_all_initial_leverage: { results: [row] } });
    expect(await venue.terms(access, { id: row.instrument })).toMatchObject({ leverage: Number(row.leverage) });
  },
  async set_initial_leverage(venue) {
    expect(await venue.send(submission('leverage'), access)).toEqual({ status: 'closed' });
  },
};

describe("GRVT's recorded answers are read correctly", () => {
  if (responses.length === 0) test.skip('RECORDED_DIR is not set');
  for (const entry of responses) {
    const name = nameOf(entry);
    test.runIf(name in CHECKS)(entry.name, () =>
      CHECKS[name](venueAnswering({ [name]: entry.response }), entry.response),
    );
  }
});
