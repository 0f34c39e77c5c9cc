import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { connect } from '../../../src/db/connect.ts';
import { createLedger } from '../../../src/db/ledger.ts';
import { HOUR, SECOND } from '../../../src/lib/time.ts';
import { NotSentError, UnknownError } from '../../../src/venues/errors.ts';
import { createDatabase } from '../../support/postgres.ts';
import { createDesk, DOT, FOREIGN, memoryLedger, order, SOL, SPOT } from './desk.ts';

const connection = connect(await createDatabase());
afterAll(() => connection.close());

let ledger;
let desk;
beforeEach(async () => {
  await connection.sql`delete from paper_accounts`;
  ledger = createLedger(connection.db);
  desk = createDesk(ledger);
});

const GTC = { timeInForce: 'gtc' };
const REDUCE = { reduceOnly: true };
const refused = (sending, reason) => expect(sending).rejects.toMatchObject({ name: 'RefusedError', reason });
const sizes = async () => (await desk.account()).positions.map((position) => position.size);

describe('orders', () => {
  test('a new account has $10,000 and nothing else', async () => {
    const balances = [{ asset: 'USDC', total: '10000', free: '10000' }];
    expect(await desk.account()).toEqual({ equity: '10000', available: '10000', balances, positions: [] });
  });

  test('an IOC walks the book up to its limit, pays the taker fee and drops the rest', async () => {
    desk.move(SOL, 100, {
      bids: [],
      asks: [
        [100, 1],
        [101, 3],
        [102, 50],
      ],
    });
    const filled = { size: '4', price: '100.75', fee: '0.403' };
    expect(await desk.buy(10, 101)).toMatchObject({ status: 'closed', filled });
    expect(await desk.orders()).toEqual([]);
    expect(await desk.account()).toMatchObject({
      equity: '9996.597',
      available: '9916.597',
      positions: [{ size: '4', entryPrice: '100.75', unrealizedPnl: '-3', leverage: 5 }],
    });
  });

  test.each([
    ['noMatch', order('buy', 1, 99)],
    ['wouldCross', order('buy', 1, 100, { timeInForce: 'postOnly' })],
    ['belowMinimum', order('buy', 0.09, 100)],
    ['invalidSize', order('buy', 1.001, 100)],
    ['invalidSize', order('buy', 0, 100)],
    ['invalidSize', order('buy', -1, 100)],
    ['invalidPrice', order('buy', 1, 100.05)],
    ['invalidPrice', order('sell', 1, 0)],
    ['insufficientFunds', order('buy', 500, 100)],
    ['insufficientFunds', order('buy', 600, 90, GTC)],
    ['insufficientFunds', order('buy', 100, 100, { market: SPOT })],
    ['insufficientFunds', order('sell', 1, 100, { market: SPOT })],
    ['nothingToReduce', order('sell', 1, 100, REDUCE)],
    ['unsupported', order('buy', 1, 100, { market: FOREIGN })],
    ['orderGone', { type: 'cancel', market: SOL, orderId: '1', isTrigger: false }],
    ['other', { type: 'leverage', market: SOL, leverage: 21 }],
  ])('a refusal (%s, case %#) changes nothing and stays on record', async (reason, action) => {
    const submission = await desk.sign(action);
    await refused(desk.venue.send(submission, desk.access), reason);
    expect(await desk.venue.lookUp(submission, desk.access)).toMatchObject({ status: 'rejected', reason });
    expect(await desk.account()).toMatchObject({ equity: '10000', available: '10000', positions: [] });
    expect(await desk.fills()).toEqual([]);
  });

  test('a flip realises the old position and opens the new one at the fill price', async () => {
    await desk.buy(10, 100);
    desk.move(SOL, 110);
    await desk.sell(15, 110);
    expect((await desk.fills()).at(-1)).toMatchObject({ realizedPnl: '100', fee: '1.65' });
    expect(await desk.account()).toMatchObject({ equity: '10097.35', positions: [{ size: '-5', entryPrice: '110' }] });
  });

  test('a reduce-only order closes no more than there is, however little that is worth', async () => {
    await desk.buy(0.1, 100);
    desk.move(SOL, 50);
    await desk.sell(0.04, 50, REDUCE);
    expect((await desk.sell(5, 50, REDUCE)).filled.size).toBe('0.06');
    expect(await sizes()).toEqual([]);
  });

  test('an account that is short of margin can close but not add', async () => {
    await desk.buy(490, 100);
    desk.move(SOL, 95);
    await refused(desk.buy(1, 95), 'insufficientFunds');
    await desk.sell(1, 95);
    await desk.sell(489, 120, GTC);
    expect(await sizes()).toEqual(['489']);
  });

  test('leverage is 5x, or the market’s cap, until it is set; lowering it needs the margin', async () => {
    expect(await desk.venue.terms(desk.access, SOL)).toEqual({ leverage: 5 });
    expect(await desk.venue.terms(desk.access, DOT)).toEqual({ leverage: 3 });
    await desk.leverage(10);
    await desk.buy(900, 100);
    await refused(desk.leverage(5), 'insufficientFunds');
    expect(await desk.account()).toMatchObject({ available: '910', positions: [{ leverage: 10 }] });
  });

  test('spot swaps dollars for coins, and a resting sell holds them', async () => {
    await desk.buy(10, 100, { market: SPOT });
    await desk.sell(4, 120, { market: SPOT, ...GTC });
    await refused(desk.sell(7, 100, { market: SPOT }), 'insufficientFunds');
    expect((await desk.account()).balances).toEqual([
      { asset: 'USDC', total: '8999', free: '8999' },
      { asset: 'SOL', total: '10', free: '6' },
    ]);
    await desk.tickAt(121, SPOT);
    expect((await desk.fills()).at(-1)).toMatchObject({ price: '120', realizedPnl: '80' });
    expect(await desk.account()).toMatchObject({ equity: '9478.904', positions: [] });
  });

  test('lists only the spot markets that USDC can pay for', async () => {
    expect(await desk.venue.markets()).toEqual([SOL, DOT, SPOT]);
  });
});

describe('the tick', () => {
  test('a resting order holds margin until it is cancelled', async () => {
    const { orderId } = await desk.buy(10, 90, { timeInForce: 'postOnly' });
    expect(await desk.orders()).toEqual([
      { id: orderId, marketId: 'SOL', side: 'buy', size: '10', price: '90', reduceOnly: false },
    ]);
    expect((await desk.account()).available).toBe('9820');
    await desk.act({ type: 'cancel', market: SOL, orderId, isTrigger: false });
    await desk.tickAt(80);
    expect(await desk.account()).toMatchObject({ available: '10000', positions: [] });
  });

  test('a resting order fills at its own price as a maker, as far as the book crosses it', async () => {
    const submission = await desk.sign(order('buy', 10, 90, GTC));
    await desk.venue.send(submission, desk.access);
    const lookUp = () => desk.venue.lookUp(submission, desk.access);
    await desk.tickAt(90.1);
    expect(await desk.fills()).toEqual([]);
    await desk.tickAt(89, SOL, {
      bids: [],
      asks: [
        [89, 4],
        [91, 100],
      ],
    });
    expect(await lookUp()).toMatchObject({ status: 'open', filled: { size: '4' } });
    await Promise.all([desk.tickAt(85), desk.tickAt(85), desk.tickAt(85)]);
    expect(await lookUp()).toMatchObject({ status: 'closed', filled: { size: '10', price: '90', fee: '0.18' } });
    expect(await sizes()).toEqual(['10']);
  });

  test('a resting order whose margin has been lost is dropped instead of filled', async () => {
    await desk.buy(400, 100);
    await desk.buy(100, 90, GTC);
    await desk.tickAt(90);
    expect([await sizes(), await desk.orders()]).toEqual([['400'], []]);
  });

  test.each([
    ['buy', 'sell', 110, 90, 110],
    ['buy', 'sell', 110, 90, 89],
    ['sell', 'buy', 90, 110, 90],
    ['sell', 'buy', 90, 110, 111],
  ])('after a %s, a %s trigger (tp %d, sl %d) closes at %d and ends the other', async (entry, exit, tp, sl, price) => {
    const worst = exit === 'sell' ? 80 : 120;
    await desk[entry](10, 100);
    await refused(desk.trigger('tp', exit, 10, sl, worst), 'invalidTrigger');
    await desk.trigger('tp', exit, 10, tp, worst);
    await desk.trigger('sl', exit, 25, sl, worst);
    await desk.tickAt(101);
    expect(await desk.orders()).toHaveLength(2);
    await desk.tickAt(price);
    expect((await desk.fills()).slice(1)).toMatchObject([{ side: exit, size: '10', price: `${price}` }]);
    expect([await sizes(), await desk.orders()]).toEqual([[], []]);
  });

  test('a stop never trades beyond its worst price, and stays armed', async () => {
    await desk.buy(10, 100);
    await desk.trigger('sl', 'sell', 10, 90, 85);
    await desk.tickAt(80);
    expect(await sizes()).toEqual(['10']);
    await desk.tickAt(86);
    expect(await sizes()).toEqual([]);
  });

  test('a stop needs a position or a resting entry', async () => {
    await refused(desk.trigger('sl', 'sell', 10, 90, 80), 'nothingToReduce');
    await desk.buy(10, 95, GTC);
    await desk.trigger('sl', 'sell', 10, 90, 80);
    await desk.tickAt(88);
    expect((await desk.fills()).map((fill) => fill.price)).toEqual(['95', '88']);
  });

  test.each([
    ['buy', '92.4102564103', 92.5, 92.4],
    ['sell', '107.219512195', 107.2, 107.3],
  ])('a %s is liquidated at the price shown, and not before', async (side, shown, safe, fatal) => {
    await desk.leverage(20);
    await desk[side](1000, 100);
    await desk.buy(1, 10, GTC);
    expect((await desk.account()).positions[0].liquidationPrice).toBe(shown);
    await desk.tickAt(safe);
    expect(await sizes()).toHaveLength(1);
    await desk.tickAt(fatal);
    expect((await desk.fills()).at(-1)).toMatchObject({ size: '1000', price: `${fatal}`, liquidation: true });
    expect([await sizes(), await desk.orders()]).toEqual([[], []]);
  });

  test('a loss beyond the account’s money is written off', async () => {
    await desk.buy(400, 100);
    await desk.tickAt(50);
    expect((await desk.account()).equity).toBe('0');
    expect(await desk.transfers()).toMatchObject([{ amount: '10060' }]);
  });

  test('nothing is liquidated while one of the positions has no price', async () => {
    await desk.buy(400, 100);
    await desk.sell(10, 100, { market: DOT });
    desk.world.prices.delete('DOT');
    await desk.tickAt(50);
    expect(await sizes()).toEqual(['400', '-10']);
  });

  test('longs pay shorts funding once an hour', async () => {
    const short = desk.trader();
    await desk.buy(10, 100);
    await short.sell(10, 100);
    desk.world.funding = '0.0001';
    await desk.tickAt(100);
    desk.world.now += HOUR;
    await desk.tickAt(100);
    await desk.tickAt(100);
    expect([(await desk.account()).equity, (await short.account()).equity]).toEqual(['9998.9', '9999.1']);
  });

  test('reads each market once for all accounts, and writes only those that change', async () => {
    for (const price of [95, 95, 80]) await desk.trader().buy(1, price, GTC);
    const spies = [vi.spyOn(desk.source, 'book'), vi.spyOn(desk.source, 'prices'), vi.spyOn(ledger, 'update')];
    await desk.tickAt(90);
    expect(spies.map((spy) => spy.mock.calls.length)).toEqual([1, 1, 2]);
  });

  test('a book that cannot be read holds up no other market', async () => {
    await desk.buy(1, 95, { market: DOT, ...GTC });
    await desk.buy(2, 95, GTC);
    desk.source.book = async ({ id }) => (id === 'DOT' ? Promise.reject(new Error('down')) : desk.world.books.get(id));
    await expect(desk.tickAt(90)).rejects.toThrow(NotSentError);
    expect(await sizes()).toEqual(['2']);
  });
});

describe('at most once', () => {
  let submission;
  beforeEach(async () => {
    submission = await desk.sign(order('buy', 1, 100));
  });
  const send = () => desk.venue.send(submission, desk.access);
  const lookUp = () => desk.venue.lookUp(submission, desk.access);

  test('copies sent at once, or after the deadline, trade once and get one answer', async () => {
    const [first, ...others] = await Promise.all([send(), send(), send(), send()]);
    desk.world.now += HOUR;
    expect([...others, await send(), await lookUp()]).toEqual(Array(5).fill(first));
    expect(await sizes()).toEqual(['1']);
  });

  test('an unsent order is pending for 15 seconds, then absent and refused', async () => {
    desk.world.now += 15 * SECOND;
    expect(await lookUp()).toBe('pending');
    desk.world.now += 1;
    await refused(send(), 'other');
    expect(await lookUp()).toBe('absent');
  });

  test('once it is called absent, a send that was under way cannot land, even by a slow clock', async () => {
    desk.source.book = async ({ id }) => {
      desk.world.now += 16 * SECOND;
      expect(await lookUp()).toBe('absent');
      desk.world.now -= 16 * SECOND;
      return desk.world.books.get(id);
    };
    await refused(send(), 'other');
    expect(await sizes()).toEqual([]);
  });

  test('a failing price source means not sent, and does not stop a cancel', async () => {
    const { orderId } = await desk.buy(1, 90, GTC);
    desk.source.prices = () => Promise.reject(new UnknownError('timeout'));
    await expect(send()).rejects.toThrow(NotSentError);
    await desk.act({ type: 'cancel', market: SOL, orderId, isTrigger: false });
    expect([await desk.fills(), await desk.orders()]).toEqual([[], []]);
  });

  test('a lost answer from the ledger is unknown, and the look-up finds the fill', async () => {
    const { update } = ledger;
    ledger.update = (...call) => update(...call).then(() => Promise.reject(new Error('reset')));
    await expect(send()).rejects.toThrow(UnknownError);
    expect(await lookUp()).toMatchObject({ filled: { size: '1' } });
  });

  test('a reset is a transfer; it repeats no id and no order', async () => {
    const before = await send();
    await desk.buy(10, 100, { market: SPOT });
    const fillIds = (await desk.fills()).map((fill) => fill.id);
    desk.move(SOL, 150);
    await desk.venue.simulation.reset(desk.access);
    expect(await send()).toEqual(before);
    expect(await desk.account()).toMatchObject({ equity: '10000', positions: [], balances: [{ asset: 'USDC' }] });
    expect(await desk.transfers()).toEqual([{ time: desk.world.now, amount: '-48.9' }]);
    expect((await desk.buy(1, 150)).orderId).not.toBe(before.orderId);
    expect(fillIds).not.toContain((await desk.fills())[0].id);
  });
});

describe('the stored document', () => {
  test('is bounded, and an order whose receipt was dropped is neither repeated nor called absent', async () => {
    const memory = memoryLedger();
    desk = createDesk(memory);
    const first = await desk.sign(order('buy', 1, 100));
    await desk.venue.send(first, desk.access);
    desk.move(SOL, 100, { bids: [], asks: Array(6).fill([100, 0.1]) });
    for (let count = 0; count < 100; count++) {
      desk.world.now += 10;
      await desk.buy(0.6, 100);
      await desk.buy(1, 50, GTC);
    }
    await refused(desk.buy(1, 50, GTC), 'tooManyOrders');
    const { fills, receipts } = await memory.read(desk.access.owner);
    expect([fills.length, receipts.length]).toEqual([500, 200]);

    await expect(desk.venue.send(first, desk.access)).rejects.toThrow(UnknownError);
    desk.world.now += HOUR;
    expect(await desk.venue.lookUp(first, desk.access)).toBe('pending');
    expect(await sizes()).toEqual(['61']);
  });

  const store = (next) => ledger.update(desk.access.owner, () => ({ next, watched: true }));

  test('of version 1 opens and trades on', async () => {
    const stop = { id: '3', marketId: 'SOL', side: 'sell', size: '2', price: '80', reduceOnly: true, placedAt: 0 };
    await store({
      version: 1,
      cash: '9000',
      holdings: [
        { marketId: 'SOL', size: '2', cost: '190', lastPrice: '95', fundedAt: 0 },
        { marketId: '@1', asset: 'SOL', size: '3', cost: '300', lastPrice: '100', fundedAt: 0 },
      ],
      leverage: { SOL: 2 },
      orders: [{ ...stop, trigger: { kind: 'sl', price: '90' } }],
      fills: [],
      transfers: [],
      receipts: [{ clientId: 'a', deadline: 1, outcome: { status: 'open', orderId: '3' } }],
      forgottenUntil: 0,
      lastId: 3,
    });
    expect(await desk.account()).toMatchObject({ equity: '9010', available: '8910', balances: [{}, { total: '3' }] });
    await desk.tickAt(90);
    expect(await desk.fills()).toMatchObject([{ id: '4', orderId: '3', realizedPnl: '-10' }]);
  });

  test('of a later version is left alone', async () => {
    await store({ version: 2 });
    await expect(desk.buy(1, 100)).rejects.toThrow(UnknownError);
    expect(await ledger.read(desk.access.owner)).toEqual({ version: 2 });
  });
});
