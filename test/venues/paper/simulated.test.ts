import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../../src/lib/time.ts';
import { roundPrice, roundSize } from '../../../src/venues/market.ts';
import { createSimulatedMarket } from '../../../src/venues/paper/simulated.ts';

const at = (time) => createSimulatedMarket(() => time);
const NOON = Date.UTC(2026, 5, 1, 12);
const markets = await at(NOON).markets();
const bySymbol = (symbol) => markets.find((market) => market.symbol === symbol);
const priceAt = async (time, market) => Number((await at(time).prices([market]))[0].price);

const always = (check) =>
  fc.assert(fc.asyncProperty(fc.integer({ min: NOON, max: NOON + 3650 * DAY }), fc.constantFrom(...markets), check), {
    seed: 4,
    numRuns: 200,
  });

test('lists perps with funding, and spot pairs without', async () => {
  expect(bySymbol('kPEPE')).toMatchObject({ kind: 'perp', base: 'PEPE', multiplier: 1000 });
  const [perp, spot] = await at(NOON).prices([bySymbol('ETH'), bySymbol('ETH/USDC')]);
  expect(Math.abs(Number(perp.hourlyFunding))).toBeLessThan(0.0001);
  expect(spot.hourlyFunding).toBeUndefined();
  expect(spot.price).toBe(perp.price);
});

test('a market that it does not list has no price and no book', async () => {
  const stranger = { ...markets[0], id: 'NOPE' };
  expect(await at(NOON).prices([stranger])).toEqual([]);
  await expect(at(NOON).book(stranger)).rejects.toMatchObject({ reason: 'unsupported' });
});

test('instances agree, whatever they were asked before', async () => {
  let now = NOON - DAY;
  const older = createSimulatedMarket(() => now);
  const earlier = await older.book(markets[0]);
  now = NOON;
  expect(await older.book(markets[0])).toEqual(await at(NOON).book(markets[0]));
  expect(await older.book(markets[0])).not.toEqual(earlier);
});

test('BTC stays between 95,000 and 100,000', () =>
  always(async (time) => {
    const price = await priceAt(time, bySymbol('BTC'));
    expect(price > 95_000 && price < 100_000).toBe(true);
  }));

test('a book has 20 valid levels a side, in order around the price', () =>
  always(async (time, market) => {
    const { bids, asks } = await at(time).book(market);
    const ladder = [...bids.toReversed(), ...asks];
    expect([bids.length, asks.length]).toEqual([20, 20]);
    expect(ladder.every(({ price }, index) => Big(price).gt(ladder[index - 1]?.price ?? 0))).toBe(true);
    expect(ladder.every(({ price }) => price === roundPrice(market, price, 'down'))).toBe(true);
    expect(ladder.every(({ size }) => size !== '0' && size === roundSize(market, size))).toBe(true);
    const price = await priceAt(time, market);
    expect(price >= Number(bids[0].price) && price <= Number(asks[0].price)).toBe(true);
  }));

test('$5,000 still fills within 0.5% a minute after it was quoted', () =>
  always(async (time, market) => {
    const quoted = await priceAt(time, market);
    for (const levels of Object.values(await at(time + MINUTE).book(market))) {
      const within = levels.filter(({ price }) => Math.abs(price / quoted - 1) <= 0.005);
      expect(within.reduce((value, { price, size }) => value + price * size, 0)).toBeGreaterThan(5000);
    }
  }));

test('candles join up, hold the prices of their time, and end at the price now', () =>
  always(async (time, market) => {
    const earlier = time - 100 * MINUTE;
    const candles = await at(time).candles(market, '1h', earlier);
    const price = await priceAt(earlier, market);
    expect(candles[0].openTime).toBe(earlier - (earlier % HOUR));
    expect(price >= Number(candles[0].low) && price <= Number(candles[0].high)).toBe(true);
    expect(candles.slice(1).map(({ open }) => open)).toEqual(candles.slice(0, -1).map(({ close }) => close));
    expect(Number(candles.at(-1).close)).toBe(await priceAt(time, market));
  }));

test('gives at most 1,000 candles', async () => {
  expect(await at(NOON).candles(markets[0], '1m', 0)).toHaveLength(1000);
});

test('a trade stays the same as the tape moves on', async () => {
  const [before, after] = [await at(NOON).trades(markets[0]), await at(NOON + 30_000).trades(markets[0])];
  expect(after.slice(0, 10)).toEqual(before.slice(10));
  expect(new Set([...before, ...after].map((trade) => trade.id)).size).toBe(30);
});
