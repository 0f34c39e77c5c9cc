import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createHttp } from '../../../src/venues/http.ts';
import { generateSecret } from '../../../src/venues/lighter/crypto/schnorr.ts';
import { createVenue } from '../../../src/venues/lighter/index.ts';
import { tokenAt } from '../../../src/venues/lighter/tokens.ts';
import { startFakeLighter } from '../../fakes/lighter/index.ts';
import { newWallet, signAll } from '../../support/wallet.ts';

const [MINUTE, HOUR] = [60_000, 3_600_000];
let now = Date.UTC(2026, 11, 21, 4, 10);
const clock = () => now;
let fake, proxy, venue, key, markets;

function open(settings = {}, weightPerMinute = 1e6) {
  const http = createHttp({ weightPerMinute, clock, meter: { add: async () => 0 } });
  return createVenue({ network: 'testnet', clock, http, apiUrl: fake.url, settings, markets: async () => markets });
}

async function link(through) {
  const wallet = newWallet();
  fake.fund(wallet.address);
  const [method] = through.link.methods;
  const draft = await method.prepare({ wallet: { address: wallet.address.toLowerCase(), chainId: 1 }, options: {} });
  return method.complete(draft, { signatures: await signAll(wallet, draft.sign), credentials: {} });
}

const market = (symbol) => markets.find((each) => each.symbol === symbol);

async function signed(change = {}, signer = key) {
  const order = { type: 'order', side: 'buy', size: '1', price: '61', timeInForce: 'ioc', reduceOnly: false };
  const action = { ...order, market: market('LTC'), ...change };
  const stamp = { clientId: randomBytes(16).toString('hex'), nonce: ++now, now };
  const submission = { ...(await venue.sign(action, signer, stamp)), action, clientId: stamp.clientId, signedAt: now };
  now += 400;
  return submission;
}

beforeAll(async () => {
  [fake, proxy] = await Promise.all([startFakeLighter({ clock }), startFakeLighter({ clock })]);
  venue = open();
  [key, markets] = await Promise.all([link(venue), venue.markets()]);
});
afterAll(() => Promise.all([fake.close(), proxy.close()]));

describe('outcomes', () => {
  it('calls a queued order pending, even past its deadline, and never runs its bytes twice', async () => {
    const order = await signed();
    const release = fake.holdQueue();
    expect(await venue.send(order, key)).toBe('pending');
    await expect(venue.send(order, key)).rejects.toMatchObject({ name: 'UnknownError' });
    now += 20 * MINUTE;
    expect(await venue.lookUp(order, key)).toBe('pending');
    release();
    expect(await venue.lookUp(order, key)).toMatchObject({ status: 'closed', filled: { size: '1', price: '60' } });
    now += 25 * HOUR;
    expect(await venue.lookUp(order, key)).toMatchObject({ status: 'closed', filled: { size: '1' } });
  });

  it.each([
    [{ size: '100000' }, 'insufficientFunds'],
    [{ timeInForce: 'postOnly' }, 'wouldCross'],
    [{ type: 'cancel', orderId: '10414574038195753' }, 'orderGone'],
  ])('finds why the sequencer threw out %o', async (change, reason) => {
    const action = await signed(change);
    await venue.send(action, key);
    expect(await venue.lookUp(action, key)).toMatchObject({ status: 'rejected', reason });
  });

  it('fills a market order whose worst price is further from the mark than a limit may be', async () => {
    const order = await signed({ price: '64' });
    await venue.send(order, key);
    expect(await venue.lookUp(order, key)).toMatchObject({ filled: { price: '60' } });
    const limit = await signed({ price: '64', timeInForce: 'gtc' });
    await expect(venue.send(limit, key)).rejects.toMatchObject({ reason: 'priceTooFar' });
  });

  it.each([
    [{ to: { st: 8 } }, { status: 'rejected', reason: 'insufficientFunds' }],
    [{ to: { st: 11 }, t: { s: 0 } }, { status: 'closed' }],
    [{ to: { st: 10 }, t: { s: 5 } }, 'pending'],
    [{ to: { st: 3 } }, 'pending'],
  ])('settles an order that left only the event %j, once it is too late for a record', async (event, outcome) => {
    const tx = { status: 2, event_info: JSON.stringify(event) };
    const http = async ({ url }) => ({
      status: 200,
      text: JSON.stringify({ code: 200, ...(url.includes('/tx?') && tx) }),
    });
    const forgetful = createVenue({ network: 'testnet', clock, http, settings: {}, markets: async () => markets });
    const order = await signed();
    expect(await forgetful.lookUp(order, key)).toBe('pending');
    now += 12 * MINUTE;
    expect([await forgetful.lookUp(order, key)]).toMatchObject([outcome]);
  });

  it('signs a stop until the time that its card was given', async () => {
    const { context } = await venue.terms(key, market('LTC'));
    expect(context.restsUntil).toBe(now + 28 * 24 * HOUR);
    now += HOUR;
    const stop = await signed({ type: 'trigger', kind: 'sl', side: 'sell', triggerPrice: '55', price: '54', context });
    expect(JSON.parse(JSON.parse(stop.payload).info).OrderExpiry).toBe(context.restsUntil);
  });

  it('does not take a bad signature of ours for a revoked key', async () => {
    const order = await signed({}, { ...key, secret: generateSecret() });
    await expect(venue.send(order, key)).rejects.toMatchObject({ reason: 'other' });
  });

  it.each([
    [{ status: 405, text: '' }, 'rateLimited'],
    [{ status: 403, text: '<html>Forbidden</html>' }, 'rateLimited'],
    [{ json: { code: 20558, message: 'restricted jurisdiction' } }, 'region'],
  ])('reads %o as a refusal', async (reply, reason) => {
    fake.answerNextWrite(reply);
    await expect(venue.send(await signed(), key)).rejects.toMatchObject({ reason });
  });

  it.each([
    [{ price: '4294967.301' }, 'invalidPrice'],
    [{ size: '1.0005' }, 'invalidSize'],
    [{ type: 'withdraw' }, 'unsupported'],
  ])('will not sign %o', (change, reason) => expect(signed(change)).rejects.toMatchObject({ reason }));
});

describe('reads', () => {
  it('gives fills their fee, their profit and their exact order index', async () => {
    const bob = await link(venue);
    await venue.send(await signed({ side: 'sell', size: '2', price: '59' }, bob), bob);
    fake.setPrice('LTC', 55);
    const close = await signed({ price: '56' }, bob);
    await venue.send(close, bob);
    fake.setPrice('LTC', 60);
    const { orderId } = await venue.lookUp(close, bob);
    expect(await venue.fills(bob, 0)).toMatchObject([
      { side: 'sell', size: '2', price: '59.999', realizedPnl: '0' },
      { side: 'buy', size: '1', price: '55', realizedPnl: '4.999', fee: '0.011', orderId },
    ]);
    expect(await venue.fills(bob, close.signedAt + 1)).toHaveLength(1);
    expect(await venue.positionsOf(bob.owner)).toMatchObject([{ size: '-1', markPrice: '60', leverage: 10 }]);
    expect(await venue.positionsOf(newWallet().address)).toEqual([]);
  });

  it('sums the tape by taker order, and flags liquidations', async () => {
    fake.printOrder('BTC', 'buy', ['1', '2.5']);
    now += 1;
    fake.printOrder('BTC', 'sell', ['4', '1'], true);
    expect(await venue.trades(market('BTC'))).toMatchObject([
      { side: 'buy', size: '3.5', price: '97450', liquidation: false },
      { side: 'sell', size: '5', liquidation: true },
    ]);
  });

  it("reads bundled coins, levels, candles and Lighter's own funding by the hour", async () => {
    expect(market('1000PEPE')).toMatchObject({ base: 'PEPE', multiplier: 1000, takerFee: '0.0002' });
    expect((await venue.book(market('ETH'))).bids.slice(0, 2).map(({ price }) => price)).toEqual([
      '3499.99',
      '3499.98',
    ]);
    expect(await venue.prices([market('ETH')])).toMatchObject([{ price: '3500', hourlyFunding: '0.000012' }]);
    expect(await venue.candles(market('ETH'), '1h', now - 3 * HOUR)).toHaveLength(4);
  });

  it('holds a token for every moment of eight days, with an hour to spare on both sides', () => {
    const start = Date.UTC(2026, 11, 21, 4, 10);
    for (let time = start; time < start + 8 * 24 * HOUR; time += 10 * MINUTE) {
      const deadline = Number.parseInt(tokenAt(key.readSecret, time), 10) * 1000;
      expect((deadline - 8 * HOUR) % (6 * HOUR)).toBe(0);
      expect(Math.abs(deadline - time - 4 * HOUR)).toBeLessThanOrEqual(3 * HOUR);
    }
  });

  it("leaves the shared budget to public reads, and reads a card's account once", async () => {
    const tight = open({}, 2);
    const start = fake.requests.length;
    await Promise.all([tight.account(key), tight.terms(key, market('ETH')), tight.book(market('ETH'))]);
    expect(fake.requests.length - start).toBe(2);
    await expect(tight.book(market('ETH'))).rejects.toMatchObject({ reason: 'rateLimited' });
    expect(await tight.openOrders(key)).toEqual([]);
  });
});

describe('a proxy', () => {
  const proxied = () => open({ PROXY_URL: `${proxy.url}/`, PROXY_API_KEY: 'hlt_test' });

  it('carries public market data only, and alone sees its key', async () => {
    const through = proxied();
    const [eth, bob] = [market('ETH'), await link(through)];
    const order = await signed({}, bob);
    await through.send(order, bob);
    await Promise.all([
      ...[through.markets(), through.book(eth), through.prices([eth]), through.trades(eth)],
      ...[through.candles(eth, '1h', now), through.account(bob), through.openOrders(bob), through.fills(bob, 0)],
      ...[through.lookUp(order, bob), through.link.check(bob)],
    ]);

    const routes = proxy.requests.map(({ method, path }) => `${method} ${/v1\/([\w-]+)/.exec(path)[1]}`).sort();
    expect(routes.join()).toBe(
      'GET candles,GET funding-rates,GET orderBookDetails,GET orderBookOrders,GET recentTrades',
    );
    for (const { headers, path, body } of proxy.requests) {
      expect([headers['x-api-key'], headers.authorization, body]).toEqual(['hlt_test', undefined, '']);
      expect(path).not.toMatch(/auth|account/);
    }
    expect(JSON.stringify(fake.requests)).not.toContain('hlt_test');
  });

  it('is passed over when it fails', async () => {
    await proxy.setDown('502');
    expect((await proxied().book(market('ETH'))).asks[0].price).toBe('3500');
  });
});
