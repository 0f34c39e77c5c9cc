import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { NotSentError, UnknownError } from '../../../src/venues/errors.ts';
import { FAILURES } from '../../fakes/server.ts';
import { type Desk, openDesk } from './desk.ts';

let desk: Desk;
beforeEach(async () => {
  desk = await openDesk();
});
afterEach(() => desk.fake.close());

const refused = (reason) => ({ name: 'RefusedError', reason });
const lookUp = (submission) => desk.venue.lookUp(submission, desk.key);
const send = (submission) => desk.venue.send(submission, desk.key);
const cancel = (orderId) => ({ type: 'cancel', market: desk.market('BTC'), orderId, isTrigger: false }) as const;
const leverage = (symbol, value, context?) =>
  ({ type: 'leverage', market: desk.market(symbol), leverage: value, context }) as const;
const stop = (changes = {}) =>
  ({
    type: 'trigger',
    kind: 'sl',
    market: desk.market('BTC'),
    side: 'sell',
    size: '0.01',
    triggerPrice: '95000',
    price: '90000',
    ...changes,
  }) as const;
const thinBook = () =>
  desk.fake.setBook('BTC', {
    bids: [],
    asks: [
      ['97450', '0.003'],
      ['97460', '0.001'],
    ],
  });

describe('orders', () => {
  test('a market buy fills, signed by the key for its owner', async () => {
    const { owner, signer } = desk.key;
    expect(await desk.act(desk.order())).toMatchObject({ status: 'closed', filled: { size: '0.01', price: '97450' } });
    expect(desk.fake.executed).toMatchObject([
      { owner, signer, market: 'BTC', side: 'buy', price: '97900', filled: '0.01' },
    ]);
  });

  test('a thin book fills part of a market order', async () => {
    thinBook();
    expect(await desk.act(desk.order())).toMatchObject({
      status: 'closed',
      filled: { size: '0.004', price: '97452.5' },
    });
  });

  test('a limit order that trades in part says so, though the venue answers only "resting"', async () => {
    thinBook();
    expect(await desk.act(desk.order({ timeInForce: 'gtc' }))).toMatchObject({
      status: 'open',
      filled: { size: '0.004' },
    });
  });

  test('a resting order is listed, and can be cancelled once', async () => {
    const { orderId } = await desk.act(desk.order({ timeInForce: 'postOnly', price: '90000' }));
    expect(await desk.venue.openOrders(desk.key)).toEqual([
      { id: orderId, marketId: 'BTC', side: 'buy', size: '0.01', price: '90000', reduceOnly: false },
    ]);
    expect(await desk.act(cancel(orderId))).toEqual({ status: 'closed', orderId });
    await expect(desk.act(cancel(orderId))).rejects.toMatchObject(refused('orderGone'));
  });

  test('a spot holding can be sold as a close', async () => {
    const market = desk.market('BTC/USDC');
    await desk.act(desk.order({ market }));
    await desk.act(desk.order({ market, side: 'sell', size: '0.00999', price: '97000', reduceOnly: true }));
    expect(desk.fake.position(desk.key.owner, 'BTC/USDC')).toBe('0.000003');
  });

  test.each([
    ['belowMinimum', { size: '0.0001' }],
    ['insufficientFunds', { size: '3' }],
    ['invalidPrice', { price: '97900.5' }],
    ['invalidSize', { size: '0.010001' }],
    ['priceTooFar', { price: '1000' }],
    ['nothingToReduce', { reduceOnly: true }],
    ['wouldCross', { timeInForce: 'postOnly' }],
    ['noMatch', { price: '97000' }],
  ])('a refusal inside HTTP 200 is %s', async (reason, changes) => {
    await expect(desk.act(desk.order(changes))).rejects.toMatchObject(refused(reason));
    expect(desk.fake.executed).toEqual([]);
  });

  test('a removed key is reported as revoked, and a bad signature is not', async () => {
    const submission = await desk.sign(desk.order());
    const altered = { ...submission, payload: submission.payload.replace('"0.01"', '"0.02"') };
    await expect(send(altered)).rejects.toMatchObject(refused('other'));
    desk.fake.revoke(desk.key.signer);
    await expect(send(submission)).rejects.toMatchObject(refused('keyRevoked'));
  });

  test.each([
    ['a transfer', () => ({ type: 'vaultTransfer', market: desk.market('BTC'), usd: 1 })],
    ['leverage on spot', () => leverage('BTC/USDC', 2)],
    ['fractional leverage', () => leverage('BTC', 2.5)],
  ])('the signer refuses %s', async (_, action) => {
    await expect(desk.sign(action())).rejects.toMatchObject(refused('unsupported'));
  });
});

describe('stops and leverage', () => {
  test("a stop closes the card's size and no more", async () => {
    await desk.act(desk.order());
    expect(await desk.act(stop())).toEqual({ status: 'open' });
    await desk.act(stop({ kind: 'tp', triggerPrice: '99000' }));
    expect((await desk.venue.openOrders(desk.key)).map(({ trigger }) => trigger)).toEqual([
      { kind: 'tp', price: '99000' },
      { kind: 'sl', price: '95000' },
    ]);
    await desk.act(desk.order({ size: '0.02' }));
    desk.fake.setPrice('BTC', 94_900);
    expect(desk.fake.position(desk.key.owner, 'BTC')).toBe('0.02');
  });

  test('a stop on the wrong side of the price is refused', async () => {
    await desk.act(desk.order());
    await expect(desk.act(stop({ triggerPrice: '98000' }))).rejects.toMatchObject(refused('invalidTrigger'));
  });

  test("changing leverage keeps the account's margin mode", async () => {
    const terms = () => desk.venue.terms(desk.key, desk.market('BTC'));
    await desk.act(leverage('BTC', 10, { isCross: false }));
    await desk.act(desk.order());
    await desk.act(leverage('BTC', 5, (await terms()).context));
    expect(await terms()).toMatchObject({ leverage: 5, context: { isCross: false } });
  });

  test('an isolated-only market never asks for cross margin', async () => {
    expect(await desk.act(leverage('HYPE', 3, { isCross: true }))).toEqual({ status: 'closed' });
  });
});

describe('lost answers', () => {
  async function lose(action, taken, failure = '502') {
    const submission = await desk.sign(action);
    desk.fake.failNextWrite({ taken, failure });
    await expect(send(submission)).rejects.toBeInstanceOf(UnknownError);
    return submission;
  }

  test.each(FAILURES)('an order that ran before a %s is found, and never runs again', async (failure) => {
    const submission = await lose(desk.order(), true, failure);
    desk.fake.hideLookUps(1);
    expect(await lookUp(submission)).toBe('pending');
    await expect(send(submission)).rejects.toBeInstanceOf(UnknownError);
    expect(await lookUp(submission)).toMatchObject({
      status: 'closed',
      filled: { size: '0.01', price: '97450', fee: '0.438525' },
    });
    expect(desk.fake.executed).toHaveLength(1);
  });

  test('a dropped order is absent only once the venue would refuse it', async () => {
    const submission = await lose(desk.order(), false);
    desk.time.now += 25_000;
    expect(await lookUp(submission)).toBe('pending');
    desk.time.now += 1;
    expect(await lookUp(submission)).toBe('absent');
    await expect(send(submission)).rejects.toMatchObject({ name: 'RefusedError' });
  });

  test("an order is not absent while the venue's slower clock would still accept it", async () => {
    desk.time.venueLag = 60_000;
    const submission = await lose(desk.order(), false);
    desk.time.now += 30_000;
    expect(await lookUp(submission)).toBe('pending');
    await send(submission);
    expect(await lookUp(submission)).toMatchObject({ filled: { size: '0.01' } });
  });

  test('an order that the venue has forgotten is found by its fills', async () => {
    const submission = await lose(desk.order(), true);
    desk.time.now += 60_000;
    desk.fake.hideLookUps(1);
    expect(await lookUp(submission)).toMatchObject({ status: 'closed', filled: { size: '0.01' } });
  });

  test('a filled order whose fills have not appeared stays pending', async () => {
    const submission = await lose(desk.order(), true);
    desk.fake.state.users.get(desk.key.owner).fills.length = 0;
    expect(await lookUp(submission)).toBe('pending');
  });

  test.each([
    ['noMatch', { price: '97000' }],
    ['insufficientFunds', { size: '3' }],
    ['nothingToReduce', { reduceOnly: true }],
    ['belowMinimum', { size: '0.0001' }],
  ])('a rejection on record is returned as %s', async (reason, changes) => {
    expect(await lookUp(await lose(desk.order(changes), true))).toMatchObject({ status: 'rejected', reason });
  });

  test('a stop is found while it waits', async () => {
    await desk.act(desk.order());
    expect(await lookUp(await lose(stop(), true))).toEqual({ status: 'open', orderId: desk.fake.executed[1].orderId });
  });

  test('a cancel settles by what became of its order', async () => {
    const rest = async () => (await desk.act(desk.order({ timeInForce: 'gtc', price: '90000' }))).orderId;
    const [taken, dropped] = [await lose(cancel(await rest()), true), await lose(cancel(await rest()), false)];
    expect(await lookUp(taken)).toMatchObject({ status: 'closed' });
    expect(await lookUp(dropped)).toBe('pending');
    desk.time.now += 26_000;
    expect(await lookUp(dropped)).toBe('absent');
    desk.fake.setPrice('BTC', 89_000);
    expect(await lookUp(dropped)).toMatchObject({ status: 'rejected', reason: 'orderGone' });
  });

  test('a change of leverage settles by the setting', async () => {
    const [taken, dropped] = [await lose(leverage('BTC', 3), true), await lose(leverage('ETH', 3), false)];
    expect([await lookUp(taken), await lookUp(dropped)]).toEqual([{ status: 'closed' }, 'pending']);
    desk.time.now += 26_000;
    expect(await lookUp(dropped)).toBe('absent');
  });

  test('a closed port means not sent, and a blocked region says so', async () => {
    await desk.fake.setDown('refuse');
    await expect(desk.act(desk.order())).rejects.toBeInstanceOf(NotSentError);
    await desk.fake.heal();
    desk.fake.blockRegion();
    await expect(desk.act(desk.order())).rejects.toMatchObject(refused('region'));
  });
});
