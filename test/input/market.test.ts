import { expect, test } from 'vitest';
import { coinSize, findMarket, nearMarkets, searchMarkets } from '../../src/input/market.ts';
import { refusal } from './refusal.ts';

const rules = { lot: '1', tick: '1', takerFee: '0', makerFee: '0', wire: {} };
const market = (symbol, kind, base, more = {}) => ({
  id: symbol,
  symbol,
  kind,
  base,
  quote: 'USDC',
  ...rules,
  ...more,
});
const kPepe = market('kPEPE', 'perp', 'PEPE', { multiplier: 1000 });
const markets = [
  market('BTC-20270326-90000-C', 'option', 'BTC'),
  market('BTC/USDH', 'spot', 'BTC', { quote: 'USDH' }),
  market('BTC/USDC', 'spot', 'BTC'),
  market('hyna:BTC', 'perp', 'BTC'),
  market('BTC', 'perp', 'BTC'),
  market('ETHFI', 'perp', 'ETHFI'),
  market('ETH', 'perp', 'ETH'),
  kPepe,
  market('hyna:1000PEPE', 'perp', 'PEPE', { multiplier: 1000 }),
  market('PURR/USDC', 'spot', 'PURR'),
  market('FDUSD/USDC', 'spot', 'FDUSD'),
  market('xyz:TSLA', 'perp', 'TSLA'),
  market('xyz:GOLD', 'perp', 'GOLD'),
  market('flx:GOLD', 'perp', 'GOLD'),
  market('SOL-20270326-200-P', 'option', 'SOL'),
];
const symbols = (found) => found.map(({ symbol }) => symbol);

test.each([
  [
    'BTC',
    ['btc', '$btc', ' ＢＴＣ', 'BTC-PERP', 'btcusdt', 'BTC-USD', 'BTC-USD-PERP', 'BTCUSDT.P', 'Bitcoin', '比特币'],
  ],
  ['BTC/USDC', ['btc/usdc', 'BTC / USD', 'bitcoin/usdt']],
  ['BTC/USDH', ['btc/usdh']],
  ['kPEPE', ['pepe', 'KPEPE', '1000pepe', '1000PEPEUSDT']],
  ['PURR/USDC', ['purr', 'purrusdc']],
  ['FDUSD/USDC', ['fdusd']],
  ['xyz:TSLA', ['tsla', 'XYZ:tsla']],
  ['hyna:BTC', ['hyna:btc']],
  ['BTC-20270326-90000-C', ['btc-20270326-90000-c']],
  [undefined, ['', 'bt', 'btcc', 'gold', 'sol', 'purr-perp', 'btc/eth', 'eth/usdc', 'abc:TSLA', 'usdc', 'constructor']],
])('finds %s', (symbol, forms) => {
  expect(forms.map((form) => findMarket(markets, form)?.symbol)).toEqual(forms.map(() => symbol));
});

test('a kind is never overridden', () => {
  expect(findMarket(markets, 'BTC', 'spot')?.symbol).toBe('BTC/USDC');
  expect(findMarket(markets, 'btc/usdc', 'perp')?.symbol).toBe('BTC');
  expect(findMarket(markets, 'purr', 'perp')).toBeUndefined();
  expect(findMarket(markets, 'sol', 'option')).toBeUndefined();
});

test('suggests markets for a slip or an ambiguous name, and none for nonsense', () => {
  expect(symbols(nearMarkets(markets, 'eht'))).toEqual(['ETH']);
  expect(symbols(nearMarkets(markets, 'btcc', 1))).toEqual(['BTC']);
  expect(symbols(nearMarkets(markets, 'gold'))).toEqual(['xyz:GOLD', 'flx:GOLD']);
  expect(symbols(nearMarkets(markets, 'eth/usdc'))).toEqual(['ETH', 'ETHFI']);
  expect(symbols(nearMarkets(markets, '1000eth', 1))).toEqual(['ETH']);
  expect(nearMarkets(markets, 'zzzzz')).toEqual([]);
});

test('search puts the named market first and options last', () => {
  expect(symbols(searchMarkets(markets, 'eth', 5))).toEqual(['ETH', 'ETHFI']);
  expect(symbols(searchMarkets(markets, 'btc', 9))).toEqual([
    'BTC',
    'hyna:BTC',
    'BTC/USDH',
    'BTC/USDC',
    'BTC-20270326-90000-C',
  ]);
  expect(searchMarkets(markets, ' ', 2)).toEqual(markets.slice(0, 2));
});

test('coins become units of size, and a foreign unit is refused', () => {
  const size = (value, coin) => coinSize(kPepe, { unit: 'coin', value, coin });
  expect([size('1000000', 'pepe'), size('1000', 'KPEPE'), size('1000', '1000PEPE')]).toEqual(['1000', '1000', '1000']);
  expect(refusal(() => size('1', 'ETH'))).toBe('wrongUnit');
});
