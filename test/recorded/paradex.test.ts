import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/paradex/index.ts';
import { readSecretFor } from '../../src/venues/paradex/login.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('paradex')?.responses ?? [];
const recorded = (request: string) =>
  responses.filter((each) => each.request.startsWith(request)).map((each) => each.response);
const now = 1_800_000_000_000;
const access = {
  owner: '0x1',
  signer: '0x2',
  readSecret: readSecretFor({ chainId: 'A', account: '0x1', secret: '0x3' }, now),
};
const market = { id: 'BTC-USD-PERP', wire: { fundingHours: 8 } };

/** The real adapter, answered by path: from `given`, or else from the record. */
function venueWith(given = {}) {
  async function http({ url }) {
    const path = new URL(url).pathname.replace('/v1', '');
    const json = path.startsWith('/auth') ? { jwt_token: 'token' } : (given[path] ?? recorded(`GET ${path}`)[0]);
    return { status: 200, headers: {}, text: JSON.stringify(json) };
  }
  return createVenue({ network: 'testnet', clock: () => now, http, settings: {} });
}

describe.skipIf(responses.length === 0)('recorded Paradex answers', () => {
  test('perps, without the spot market and the option', async () => {
    const results = [...recorded('GET /markets')[0].results, ...recorded('GET /markets (')];
    expect(await venueWith({ '/markets': { results } }).markets()).toMatchObject([
      { symbol: 'BODEN', tick: '0.00001', lot: '1', minValue: '200', maxLeverage: 5, maintenanceRate: '0.1' },
    ]);
  });

  test('prices, the book and the tape', async () => {
    const venue = venueWith();
    expect(await venue.prices([market])).toMatchObject([{ price: '68465.17449906', dayVolume: '5815541.397939004' }]);
    expect((await venue.book(market)).asks).toEqual([{ price: '69578.2', size: '3.019' }]);
    expect(await venue.trades(market)).toMatchObject([{ side: 'buy', size: '0.026', liquidation: false }]);
  });

  test('positions, leverage, open orders and fills', async () => {
    const summary = { account_value: '1', free_collateral: '1' };
    const venue = venueWith({
      '/account': summary,
      '/orders': recorded('GET /orders').findLast((each) => each.results),
    });
    expect((await venue.account(access)).positions).toMatchObject([
      { size: '0.01', markPrice: '64611.49734', leverage: 5, liquidationPrice: undefined },
    ]);
    expect(await venue.terms(access, { id: 'SOL-USD-PERP' })).toEqual({ leverage: 50 });
    expect(await venue.openOrders(access)).toMatchObject([{ id: '123456', reduceOnly: true }]);
    expect(await venue.fills(access, 0)).toMatchObject([{ price: '64852.9', fee: '0.1945587', liquidation: false }]);
  });

  test('an order that the risk check threw out, and one that its owner cancelled', async () => {
    const sent = { action: { type: 'order', timeInForce: 'ioc', market }, clientId: '', signedAt: now, deadline: now };
    expect(await venueWith().lookUp(sent, access)).toMatchObject({ status: 'rejected', reason: 'belowMinimum' });
    const cancelled = venueWith({ '/orders-history': { results: recorded('GET /orders/{id}') } });
    expect(await cancelled.lookUp(sent, access)).toMatchObject({ status: 'closed', filled: undefined });
  });
});
