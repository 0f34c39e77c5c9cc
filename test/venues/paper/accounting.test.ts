import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../../src/lib/decimal.ts';
import { RefusedError } from '../../../src/venues/errors.ts';
import { createDesk, DOT, memoryLedger, order, SOL, SPOT } from './desk.ts';

const RUNS = { seed: 2, numRuns: 150 };
const market = fc.constantFrom(SOL, SOL, DOT, SPOT);
const side = fc.constantFrom('buy', 'sell');
const size = fc.oneof(fc.integer({ min: 1, max: 999 }), fc.integer({ min: 1, max: 45_000 })).map((lots) => lots / 100);
const price = fc.integer({ min: 600, max: 1400 }).map((ticks) => ticks / 10);
const timeInForce = fc.constantFrom('ioc', 'gtc', 'gtc', 'postOnly');

const place = (reduceOnly) =>
  fc
    .record({ market, side, size, price, timeInForce, reduceOnly })
    .map(({ side, size, price, ...more }) => ({ action: order(side, size, price, more) }));
const trigger = fc.record({ market, side, size, price, kind: fc.constantFrom('tp', 'sl') }).map((drawn) => {
  const worst = drawn.side === 'buy' ? '150' : '50';
  return { action: { ...drawn, type: 'trigger', size: `${drawn.size}`, triggerPrice: `${drawn.price}`, price: worst } };
});
const leverage = fc.record({ action: fc.record({ type: fc.constant('leverage'), market, leverage: fc.nat(20) }) });
const move = fc.record({ market, price, depth: size });
const steps = (...kinds) => fc.array(fc.oneof(...kinds), { minLength: 10, maxLength: 40 });

async function take(desk, { action, market, price, depth }) {
  if (action) return desk.act(action).catch((error) => expect(error).toBeInstanceOf(RefusedError));
  const levels = (away) => [
    [Big(price).plus(away), depth],
    [Big(price).plus(away * 3), 500],
  ];
  return desk.tickAt(price, market, { bids: levels(-0.5), asks: levels(0.5) });
}

const signedSize = (fill) => Big(fill.size).times(fill.side === 'buy' ? 1 : -1);

async function sizesHeld(desk) {
  const { positions, balances } = await desk.account();
  const sizeIn = ({ id }) => positions.find((position) => position.marketId === id)?.size ?? '0';
  return { SOL: sizeIn(SOL), DOT: sizeIn(DOT), [SPOT.id]: balances[1]?.total ?? '0' };
}

test('to the last digit, an account’s worth changes only by fees, price moves and transfers', async () => {
  const seen = { fills: 0, liquidations: 0 };
  const property = fc.asyncProperty(
    steps(place(fc.constant(false)), place(fc.boolean()), trigger, leverage, move),
    async (all) => {
      const desk = createDesk(memoryLedger());
      const mark = (marketId) => desk.world.prices.get(marketId);
      for (const step of all) {
        await take(desk, step);
        const [account, fills, held] = [await desk.account(), await desk.fills(), await sizesHeld(desk)];
        const gains = fills.map((fill) =>
          signedSize(fill)
            .times(Big(mark(fill.marketId)).minus(fill.price))
            .minus(fill.fee),
        );
        const transfers = (await desk.transfers()).map((transfer) => transfer.amount);
        const worth = Big(held[SPOT.id]).times(mark(SPOT.id)).plus(account.equity);
        expect(worth.toFixed()).toBe(sum([10_000, ...gains, ...transfers]).toFixed());
        for (const [id, size] of Object.entries(held)) {
          expect(size).toBe(sum(fills.filter((fill) => fill.marketId === id).map(signedSize)).toFixed());
        }
        for (const { free } of account.balances) expect(Number(free)).toBeGreaterThanOrEqual(0);
      }
      const fills = await desk.fills();
      seen.fills += fills.length;
      seen.liquidations += fills.filter((fill) => fill.liquidation).length;
    },
  );
  await fc.assert(property, RUNS);
  expect(seen.fills).toBeGreaterThan(300);
  expect(seen.liquidations).toBeGreaterThan(0);
});

test('reduce-only orders and triggers never grow or flip a position', async () => {
  const property = fc.asyncProperty(side, steps(place(fc.constant(true)), trigger, move), async (entry, all) => {
    const desk = createDesk(memoryLedger());
    await desk[entry](200, 100);
    await desk.buy(30, 100, { market: SPOT });
    let before = await sizesHeld(desk);
    for (const step of all) {
      await take(desk, step);
      const after = await sizesHeld(desk);
      for (const id of Object.keys(after)) {
        expect(Math.abs(after[id])).toBeLessThanOrEqual(Math.abs(before[id]));
        expect(after[id] * before[id] < 0).toBe(false);
      }
      before = after;
    }
  });
  await fc.assert(property, RUNS);
});
