import { expect, test } from 'vitest';
import { formatOrder, parseOrder } from '../../src/input/order.ts';
import { refusal } from './refusal.ts';

const usd = (value) => ({ unit: 'usd', value });

test('reads every part of an order', () => {
  expect(parseOrder('eth perp $500 at 3,500 5x tp 4000 sl 5% post-only reduce-only slippage 1% on Derive')).toEqual({
    market: 'ETH',
    kind: 'perp',
    amount: usd('500'),
    limit: '3500',
    leverage: 5,
    tp: { type: 'price', value: '4000' },
    sl: { type: 'percent', value: '0.05' },
    timeInForce: 'postOnly',
    reduceOnly: true,
    slippage: '0.01',
    venue: 'derive',
  });
});

test('a number takes the coin after it as its unit, and otherwise stays bare', () => {
  expect(parseOrder('0.01btc')).toEqual({ market: 'BTC', amount: { unit: 'coin', value: '0.01', coin: 'BTC' } });
  expect(parseOrder('btc 2 eth')).toEqual({ market: 'BTC', amount: { unit: 'coin', value: '2', coin: 'ETH' } });
  for (const text of ['btc 100', '100 of btc', '100 btc/usdc', '100 BTCUSDT']) {
    expect(parseOrder(text).amount).toEqual({ unit: 'bare', value: '100' });
  }
});

test.each([
  ['', ['', ' \u3000', 'please']],
  ['BTC $100', ['$btc 100$', '100 USDT btc', '$100 worth of BTC please', 'btc, $ 100.', 'btc 100u', 'btc $100 usd']],
  [
    'BTC $100',
    ['100美元的btc', 'BTCを100ドル分', 'btc 100$分', 'btc 100달러어치', 'btc $100 at market', 'btc btc $100'],
  ],
  ['BTC $100 5x', ['btc $100 x5', 'leverage 5 btc $100', '5x leverage $100 btc', 'btc 100ドル5倍']],
  ['BTC 100%', ['all btc', 'btc max', '全部 btc']],
  ['BTC 50%', ['half of my btc', '50 percent btc']],
  ['at 95000', ['@95000', '@ $95,000', 'limit 95k', 'limit order at 95 000', 'at limit 9.5万', '限价95000']],
  ['tp 10% sl 3200', ['tp=10% sl:3200', 'tp +10%, stop 3200', 'take profit 10% and stop-loss at 3.2k', 'sl3200 tp10%']],
  ['sl 5%', ['sl -5%', 'sl−5%', '止损5%']],
  ['25% slippage 1%', ['25% 1% slippage', '25% slippage 1%']],
  ['slippage 1%', ['max slippage 1%']],
  ['spot ioc best', ['IOC best price on spot']],
])('reads other ways to say "%s"', (canonical, forms) => {
  expect(forms.map((form) => formatOrder(parseOrder(form)))).toEqual(forms.map(() => canonical));
});

test.each(['1000PEPE', '0G', '2Z', '1INCH', '4-PERP', 'xyz:TSLA', 'BTC-20270326-90000-C', 'API3', 'ME', '币安人生'])(
  '%s is a market',
  (name) => expect(parseOrder(`${name} $5`)).toEqual({ market: name.toUpperCase(), amount: usd('5') }),
);

test.each(['MAX', 'SPOT', 'AT', 'FOR', 'X', 'U', '9ABC'])('a $ makes %s a ticker', (name) => {
  expect(parseOrder(`5 $${name}`)).toEqual({ market: name, amount: { unit: 'coin', value: '5', coin: name } });
});

test.each([
  ['notPositive', ['btc -$100', 'btc $-100', 'btc 0', 'btc 100-200', 'at -5', 'tp 0%', 'sl -3200']],
  ['twice.amount', ['btc $100 $100', 'btc 1 500', '2eth $100', 'btc 0.1 95000', 'all btc 25%']],
  ['twice.market', ['btc eth $100', 'btc $100 tomorrow', 'not btc $100', 'btc $2 k']],
  ['twice.limit', ['at 5 @6']],
  ['twice.other', ['5x 10x', 'spot perp', 'ioc post-only', 'market at 5', 'market post only', 'best on derive']],
  ['needsValue', ['btc at', 'tp sl 5', 'stop limit 5', 'btc max leverage']],
  ['needsVenue', ['btc on', 'on 5']],
  ['expected.price', ['at 5%', 'tp 2x']],
  ['expected.percent', ['slippage 1']],
  ['expected.times', ['btc 5 x 100']],
  ['badNumber', ['100$btc', 'btc 5x10']],
  ['badLeverage', ['0x', '2.5x', '1001x', 'leverage $5']],
  ['signedTarget', ['sl +5%', 'tp -5%']],
  ['overWhole', ['btc 101%']],
  ['unreadable', ['btc $100 🚀', 'btc > 100', 'btc ~100', 'btc ,5']],
])('refuses as %s', (key, forms) => {
  expect(forms.map((form) => refusal(() => parseOrder(form)))).toEqual(forms.map(() => key));
});

test('a part that the command does not take is refused as it was typed', () => {
  expect(parseOrder('btc 50% at market', ['market', 'amount']).market).toBe('BTC');
  expect(() => parseOrder('btc 50% TP 4k', ['market', 'amount'])).toThrow(
    expect.objectContaining({ key: 'input.notTaken', values: { text: 'TP 4k' } }),
  );
});
