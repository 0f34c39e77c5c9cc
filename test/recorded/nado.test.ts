import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/nado/index.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('nado')?.responses ?? [];
const recorded = (part: string) =>
  responses.filter(({ request }) => request.includes(part)).map((each) => each.response);
const secret = `0x${'1'.repeat(64)}`;
const access = { owner: `0x${'2'.repeat(40)}`, signer: '', readSecret: secret, profile: { subaccount: 'default' } };
const market = { id: '2', wire: { ticker: 'AVAX-PERP_USDT0' } };
const success = (data) => ({ status: 'success', data });
const submission = (digest = '', action = {}) => ({
  action: { type: 'order', timeInForce: 'ioc', market, ...action },
  payload: JSON.stringify({ host: 'gateway', body: '{"write":{}}', digest }),
  deadline: 0,
});

/** The real adapter, answered by the name of each query: from `given`, or else from the record. */
function venueWith(given = {}) {
  async function http({ url, body }) {
    const query = body && JSON.parse(body);
    const name = query ? (query.type ?? Object.keys(query)[0]) : new URL(url).pathname;
    const json = given[name] ?? recorded(query ? `"${name}"` : name)[0] ?? {};
    return { status: 200, headers: {}, text: JSON.stringify(json) };
  }
  return createVenue({ network: 'mainnet', clock: () => 0, http, settings: {}, markets: async () => [market] });
}

describe.skipIf(responses.length === 0)('recorded Nado answers', () => {
  test('cross-margined perps that trade', async () => {
    expect(await venueWith().markets()).toMatchObject([
      { id: '2', symbol: 'BTC', tick: '1', lot: '0.00005', maxLeverage: 50, takerFee: '0.00035' },
      { symbol: 'XPL', lot: '20', maxLeverage: 10 },
    ]);
  });

  test('the book, prices, candles and the tape', async () => {
    const venue = venueWith();
    expect((await venue.book(market)).bids[0]).toEqual({ price: '64993', size: '3.6162' });
    const [{ price, hourlyFunding }] = await venue.prices([market]);
    expect([price, hourlyFunding.slice(0, 11)]).toEqual(['7.280827055', '-0.00002613']);
    expect((await venue.candles(market, '1m', 0)).at(-1)).toMatchObject({
      openTime: 1_794_780_060_000,
      close: '64974',
    });
    expect(await venue.trades(market)).toMatchObject([{ side: 'sell', size: '0.388' }]);
  });

  test('a position without the archive, resting orders and fills', async () => {
    const orders = success({ product_orders: [recorded('subaccount_orders')[0].data] });
    const venue = venueWith({ orders, list_trigger_orders: success({ orders: [] }) });
    expect((await venue.account(access)).positions[0]).toMatchObject({ size: '5.60155', markPrice: '64993.05' });
    expect((await venue.openOrders(access))[1]).toMatchObject({ side: 'sell', size: '0.923', price: '65004' });
    expect((await venue.fills(access, 0)).at(-1)).toMatchObject({ marketId: '2', side: 'buy', price: '65006' });
  });

  test('a filled order, at its price without the fee', async () => {
    const [{ digest }] = recorded('{"orders"')[0].orders;
    const found = await venueWith().lookUp(submission(digest, { size: '0.0308', timeInForce: 'gtc' }), access);
    expect(found).toMatchObject({ status: 'closed', filled: { size: '0.0308', price: '64980' } });
  });

  test('answers to orders and cancels', async () => {
    const answers = (part: string, type: string) =>
      recorded(part).map((write) =>
        venueWith({ write })
          .send(submission('', { type }), access)
          .catch((error) => error.reason),
      );
    const outcomes = await Promise.all([...answers('place_order', 'order'), ...answers('cancel_orders', 'cancel')]);
    expect(outcomes).toEqual(['pending', 'noAccount', { status: 'closed' }, 'other']);
  });
});
