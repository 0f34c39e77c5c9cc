import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/aster/index.ts';
import { newWallet } from '../support/wallet.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('aster')?.responses ?? [];
const answersTo = (method, path) =>
  responses
    .filter(({ request }) => request.method === method && request.path.endsWith(path))
    .map(({ response }) => response);

const secret = `0x${'11'.repeat(32)}`;
const access = { owner: newWallet().address, signer: newWallet().address, profile: {}, readSecret: secret, secret };
const market = { id: 'BTCUSDT' };
const submission = (action) => ({ action: { market, ...action }, payload: '', clientId: '', signedAt: 0, deadline: 0 });

/** The real adapter, answered from the recordings. */
function venueAnswering(answers = {}) {
  async function http({ url, method = 'GET' }) {
    const { pathname } = new URL(url);
    const answer = answers[pathname.replace('/fapi/v3/', '')] ?? answersTo(method, pathname)[0];
    return { status: 200, headers: {}, text: JSON.stringify(answer) };
  }
  return createVenue({ network: 'mainnet', clock: () => 0, http, settings: {}, markets: async () => [] });
}

describe.skipIf(responses.length === 0)('recorded Aster answers', () => {
  const venue = venueAnswering({ income: [] });

  test('markets that trade and can be signed for', async () => {
    const markets = await venue.markets();
    expect(markets.map(({ symbol }) => symbol)).toEqual(['ASTER', 'BTC', 'ETH', 'SOL', 'DOGE', '1000PEPE']);
    expect(markets[1]).toMatchObject({ tick: '0.1', lot: '0.001', minValue: '5', priceBand: '0.02' });
    expect(markets[5]).toMatchObject({ base: 'PEPE', multiplier: 1000 });
  });

  test('the book, prices, candles and the tape', async () => {
    expect((await venue.book(market)).asks[0]).toEqual({ price: '106626.9', size: '8.092' });
    expect(await venue.prices([market])).toMatchObject([{ price: '11793.63104562', dayAgoPrice: '105151.6' }]);
    expect(await venue.candles(market, '5m', 0)).toMatchObject([{ high: '104625', volume: '17.771' }]);
    expect(await venue.trades(market)).toMatchObject([{ side: 'sell', size: '0.009' }]);
  });

  test('the account, its orders and its fills', async () => {
    expect(await venue.account(access)).toMatchObject({
      equity: '23.72469206',
      positions: [{ size: '20' }, { size: '-10' }],
    });
    expect(await venue.openOrders(access)).toMatchObject([{ id: '1917641', size: '0.4', trigger: undefined }]);
    expect(await venue.fills(access, 0)).toMatchObject([
      { side: 'sell', fee: '0.0781901', realizedPnl: '-0.91539999' },
    ]);
  });

  test('terms in either position mode', async () => {
    const [hedged, oneWay] = answersTo('GET', 'positionRisk').map((positionRisk) => venueAnswering({ positionRisk }));
    await expect(hedged.terms(access, market)).rejects.toMatchObject({ reason: 'unsupported' });
    expect(await oneWay.terms(access, market)).toMatchObject({ leverage: 10, isolated: true });
  });

  test('answers to actions', async () => {
    const outcomes = answersTo('POST', '/fapi/v3/order').map((order) =>
      venueAnswering({ order })
        .send(submission({ type: 'order', timeInForce: 'ioc' }), access)
        .catch((error) => error.reason ?? error.name),
    );
    expect(await Promise.all(outcomes)).toEqual(['pending', 'invalidTrigger', 'UnknownError', 'noAccount']);
    for (const type of ['cancel', 'leverage']) {
      expect(await venue.send(submission({ type }), access)).toMatchObject({ status: 'closed' });
    }
    expect(await venue.lookUp(submission({ type: 'trigger' }), access)).toEqual({ status: 'open', orderId: '1917641' });
  });

  test('the list of API wallets', async () => {
    const [[{ agentAddress }]] = answersTo('GET', 'agent');
    expect(await venue.link.check({ ...access, signer: agentAddress.toLowerCase() })).toEqual({ status: 'active' });
  });
});
