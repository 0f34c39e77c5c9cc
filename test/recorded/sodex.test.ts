import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/sodex/index.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('sodex')?.responses ?? [];
const matching = (pattern) => responses.filter(({ request }) => pattern.test(request.path ?? request));
const access = { owner: `0x${'1'.repeat(40)}`, signer: '', profile: {} };
const market = { id: 'WSOSO_vUSDC', kind: 'spot', base: 'SOSO', wire: { coin: 'WSOSO' } };
const submission = (clientId = '') => ({
  action: { type: 'order', timeInForce: 'ioc', market },
  payload: JSON.stringify({ method: 'POST', path: '/spot/trade/orders/batch', headers: {}, body: '' }),
  ...{ clientId, signedAt: 0, deadline: 45_000 },
});

/** The real adapter. No perps answer is on record, so that engine is empty. */
function venueAnswering(envelope) {
  async function http({ url }) {
    const empty = { code: 0, data: url.endsWith('/state') ? { av: '0', am: '0' } : [] };
    return { status: 200, headers: {}, text: JSON.stringify(url.includes('/perps/') ? empty : envelope) };
  }
  return createVenue({ network: 'testnet', clock: () => 0, http, settings: {}, markets: async () => [market] });
}
const venueWith = (data) => venueAnswering({ code: 0, data });

describe.skipIf(responses.length === 0)('recorded SoDEX answers', () => {
  test('books and tickers', async () => {
    for (const { response } of matching(/orderbook/)) {
      const { bids, asks } = await venueAnswering(response).book(market);
      expect([...bids, ...asks].map(Object.values)).toEqual([...response.data.bids, ...response.data.asks]);
    }
    const [{ response: ticker }] = matching(/tickers/);
    const prices = await venueWith([ticker]).prices([{ ...market, id: ticker.symbol }]);
    expect(prices).toMatchObject([{ price: ticker.lastPx, dayVolume: ticker.quoteVolume }]);
  });

  test('spot markets, from the fields that were recorded', async () => {
    const [{ response }] = matching(/symbols/);
    const rows = response.map((row) => ({ ...row, name: row.symbol, id: row.internalId, makerFee: 0, takerFee: 0 }));
    const markets = await venueWith(rows).markets();
    expect(markets.map(({ symbol, tick }) => [symbol, tick])).toEqual(
      rows.map((row) => [row.displayName, row.tickSize]),
    );
  });

  test('balances under the names that traders know', async () => {
    const { balances, equity } = await venueAnswering(matching(/state/)[0].response).account(access);
    expect(balances.map(({ asset }) => asset)).toEqual(['USDC', 'ETH', 'SOSO', 'SOL']);
    expect(equity).toBe(balances[0].total);
  });

  test('orders by what they executed, and fees in dollars', async () => {
    const outcomes = matching(/history/).map(({ response }) =>
      venueWith([response]).lookUp(submission(response.clOrdID), access),
    );
    expect(await Promise.all(outcomes)).toMatchObject([
      { status: 'closed', filled: undefined },
      { status: 'closed', filled: { size: '13.34', price: '0.45' } },
    ]);
    const fills = await venueWith(matching(/trades/)[0].response).fills(access, 0);
    expect(fills).toMatchObject([{ side: 'buy', size: '13.34', fee: '0.00390195' }]);
  });

  test('answers to orders', async () => {
    const outcomes = matching(/orders\/batch|signed write$/).map(({ response }) => {
      const { gatewayCode, gatewayError: error, orderID } = response;
      const rebuilt = { code: gatewayCode, error, data: [{ code: error ? -1 : 0, error, orderID }] };
      const venue = venueAnswering('code' in response ? response : rebuilt);
      return venue.send(submission(), access).catch((thrown) => thrown.reason ?? thrown.name);
    });
    expect(new Set(await Promise.all(outcomes))).toEqual(
      new Set(['invalidPrice', 'pending', 'cancelOnly', 'noOraclePrice', 'unsupported', 'UnknownError']),
    );
  });

  test('a key whose mask leaves withdrawals on', async () => {
    const [{ response }] = matching(/api-keys/);
    const key = { ...access, signer: response.data.spot[0].publicKey };
    expect(await venueAnswering(response).link.check(key)).toEqual({ status: 'unsafe' });
  });
});
