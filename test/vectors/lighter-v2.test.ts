import { expect, test } from 'vitest';
import { marketOf } from '../../src/venues/lighter-v2/markets.ts';
import { plan } from '../../src/venues/lighter-v2/orders.ts';

// Lighter's own encoder makes only compressed calldata, which the bot never sends. These are its Router's selectors,
// with the amounts that its contracts give for 0.05 ETH at 2,373.12.
const ACCOUNT = `0x${'ab'.repeat(20)}`;
const market = marketOf({
  ...{ id: 2, base: { decimals: 18 }, quote: { decimals: 6 } },
  ...{ sizeTick: 10n ** 12n, priceTick: 10n ** 4n, minSize: 1n, minValue: 1n },
});
const order = { type: 'order', market, side: 'buy', size: '0.05', price: '2373.12', timeInForce: 'ioc' };
const words = (values) => values.map((value) => BigInt(value).toString(16).padStart(64, '0')).join('');
const suggestHint = async ({ data }) => (data === `0xcf588f86${words([2, 237_312, 0])}` ? `0x${words([77])}` : '0x');

test.each([
  ['a limit order', { timeInForce: 'gtc' }, 'd5801322', [50_000, 237_312, 0, 77]],
  ['an IOC', { side: 'sell' }, '424146fc', [50_000, 237_312, 1]],
  ['a FOK', { fillOrKill: 'limit' }, '506a5f60', [50_000, 237_312, 0]],
  ['a swap that buys', { fillOrKill: 'market' }, '4eb7e6e2', [0, 5e16, 118_656_000, ACCOUNT, 0]],
  ['a swap that sells', { fillOrKill: 'market', side: 'sell' }, 'cd7c7a99', [1, 5e16, 118_656_000, ACCOUNT, 0]],
  ['a cancel', { type: 'cancel', orderId: 'ETH-4294967294' }, '31a3abb4', [4_294_967_294]],
])('encodes %s', async (_, terms, selector, args) => {
  expect((await plan(suggestHint, { ...order, ...terms }, ACCOUNT)).data).toBe(`0x${selector}${words([2, ...args])}`);
});
