import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { type Desk, openDesk } from './desk.ts';

let desk: Desk;
beforeEach(async () => {
  desk = await openDesk();
});
afterEach(() => desk.fake.close());

const account = () => desk.venue.account(desk.key);
const user = () => desk.fake.state.users.get(desk.key.owner);

describe('markets', () => {
  test('delisted coins are left out without shifting asset ids, and coins have their usual names', () => {
    expect(desk.markets.map(({ symbol }) => symbol)).toEqual([
      'BTC',
      'ETH',
      'SOL',
      'kPEPE',
      'HYPE',
      'HYPE/USDC',
      'BTC/USDC',
    ]);
    expect(desk.market('kPEPE')).toMatchObject({
      base: 'PEPE',
      multiplier: 1000,
      lot: '1',
      tick: '0.000001',
      wire: { asset: 4 },
    });
    expect(desk.market('BTC/USDC')).toMatchObject({ id: '@142', base: 'BTC', tick: '0.001', wire: { asset: 10_142 } });
    expect(desk.market('BTC').maintenanceRate).toBe('0.0125');
  });

  test('prices cover perps and spot', async () => {
    expect(await desk.venue.prices([desk.market('SOL'), desk.market('HYPE/USDC')])).toEqual([
      { marketId: 'SOL', price: '150', dayAgoPrice: '147', dayVolume: '125000000', hourlyFunding: '0.0000125' },
      { marketId: '@107', price: '25', dayAgoPrice: '24.5', dayVolume: '125000000' },
    ]);
  });

  test('a candle keeps a spike', async () => {
    desk.fake.setPrice('ETH', 3900);
    desk.fake.setPrice('ETH', 3510);
    const candles = await desk.venue.candles(desk.market('ETH'), '1m', desk.time.now - 120_000);
    expect(candles.at(-1)).toMatchObject({ open: '3500', high: '3900', low: '3500', close: '3510' });
  });

  test('an order that meets two makers is one trade', async () => {
    desk.fake.setBook('BTC', {
      bids: [],
      asks: [
        ['97450', '0.005'],
        ['97460', '1'],
      ],
    });
    await desk.act(desk.order());
    expect(await desk.venue.trades(desk.market('BTC'))).toMatchObject([{ side: 'buy', size: '0.01', price: '97455' }]);
  });
});

describe('accounts', () => {
  test.each(['unified', 'standard'])('a %s account counts its margin once', async (mode) => {
    if (mode === 'standard') desk.fake.useStandardAccount(desk.key.owner);
    await desk.act(desk.order());
    desk.fake.setPrice('BTC', 98_450);
    expect(await account()).toMatchObject({
      equity: '10009.561475',
      available: '9960.336475',
      positions: [
        { marketId: 'BTC', size: '0.01', entryPrice: '97450', markPrice: '98450', unrealizedPnl: '10', leverage: 20 },
      ],
    });
  });

  test("the account's mode is read once, and again as soon as it changes", async () => {
    await account();
    desk.time.now += 3_600_000;
    await account();
    expect(desk.fake.requests.filter(({ body }) => body.includes('userAbstraction'))).toHaveLength(1);
    desk.fake.useStandardAccount(desk.key.owner);
    expect((await account()).equity).toBe('10000');
    await account();
    expect(desk.fake.requests.filter(({ body }) => body.includes('userAbstraction'))).toHaveLength(2);
  });

  test('a spot buy shows under the usual name, with its fee in dollars', async () => {
    await desk.act(desk.order({ market: desk.market('BTC/USDC') }));
    expect((await account()).balances).toContainEqual({ asset: 'BTC', total: '0.009993', free: '0.009993' });
    expect(await desk.venue.fills(desk.key, 0)).toMatchObject([{ marketId: '@142', fee: '0.68215' }]);
  });

  test('a liquidation is marked only for the one who was liquidated', async () => {
    await desk.act(desk.order());
    user().fills[0].liquidation = { liquidatedUser: `0x${'9'.repeat(40)}` };
    desk.fake.liquidate(desk.key.owner, 'BTC');
    expect((await desk.venue.fills(desk.key, 0)).map(({ liquidation }) => liquidation)).toEqual([undefined, true]);
  });

  test('fills are paged without loss or repeats', async () => {
    await desk.act(desk.order());
    const [fill] = user().fills;
    user().fills = Array.from({ length: 4500 }, (_, tid) => ({ ...fill, tid, time: Math.floor(tid / 7) }));
    const fills = await desk.venue.fills(desk.key, 0);
    expect([fills.length, new Set(fills.map(({ id }) => id)).size]).toEqual([4500, 4500]);
  });

  test('transfers count what enters and leaves, and not moves within the account', async () => {
    const [me, other] = [desk.key.owner, `0x${'9'.repeat(40)}`];
    desk.fake.withdraw(me, '100');
    const deltas = [
      { type: 'accountClassTransfer', usdc: '1.0', toPerp: true },
      { type: 'send', user: me, destination: me, sourceDex: 'spot', destinationDex: '', usdcValue: '2.0' },
      { type: 'send', user: me, destination: me, sourceDex: '', destinationDex: 'xyz', usdcValue: '3.0' },
      { type: 'spotTransfer', user: other, destination: me, token: 'HYPE', amount: '1', usdcValue: '25.0' },
      { type: 'internalTransfer', user: me, destination: other, usdc: '5.0' },
      { type: 'vaultDeposit', usdc: '6.0' },
      { type: 'vaultWithdraw', user: me, netWithdrawnUsd: '7.0' },
      { type: 'somethingNew' },
    ];
    user().ledger.push(...deltas.map((delta) => ({ time: desk.time.now, hash: '0x0', delta })));
    const transfers = await desk.venue.transfers(desk.key, 0);
    expect(transfers.map(({ amount }) => amount)).toEqual(['10000', '-100', '-3', '25', '-5', '-6', '7']);
  });
});
