import { expect, it } from 'vitest';
import { parseAlert, parseHours } from '../../src/input/alert.ts';

const MINUTE = 60_000;
const BTC = { market: 'BTC' };
const ADDRESS = `0x${'aB'.repeat(20)}`;

it.each([
  ['BTC above 100k', { where: BTC, kind: 'price', direction: 'up', level: '100000' }],
  ['ｂｔｃ＞１００，０００', { where: BTC, direction: 'up', level: '100000' }],
  ['when btc drops below $90,000', { where: BTC, direction: 'down', level: '90000' }],
  ['BTC 10万以上', { where: BTC, direction: 'up', level: '100000' }],
  ['BTC above 1m', { kind: 'price', level: '1000000' }],
  ['btc spot 95000 on paper', { where: { ...BTC, kind: 'spot', venue: 'paper' }, direction: undefined }],
  ['MOVE above 1', { where: { market: 'MOVE' }, kind: 'price' }],
  ['1000PEPE below 0.01', { where: { market: '1000PEPE' }, level: '0.01' }],
  ['BTC 5% 15m', { kind: 'move', level: '0.05', span: 15 * MINUTE, direction: undefined }],
  ['BTC -5% within 1h30m repeat 15m', { direction: 'down', level: '-0.05', span: 90 * MINUTE, repeat: 15 * MINUTE }],
  ['BTC moves ±3% in 4 hours', { kind: 'move', level: '0.03', span: 240 * MINUTE }],
  ['BTC funding below -0.01%', { kind: 'funding', direction: 'down', level: '-0.0001' }],
  ['BTC funding below 0%', { direction: 'down', level: '0' }],
  ['BTC whale 1m repeat', { kind: 'whale', level: '1000000', repeat: true }],
  ['BTC liquidations over $50k repeat no', { kind: 'liquidation', level: '50000', repeat: false }],
  ['BTC above 1 @Alice', { where: BTC, mention: '@Alice' }],
  [`wallet ${ADDRESS} on hyperliquid`, { kind: 'wallet', address: ADDRESS.toLowerCase() }],
])('reads %s', (text, expected) => expect(parseAlert(text)).toMatchObject(expected));

it.each([
  ['BTC above below 5', 'input.twice.other'],
  ['BTC above 1 2', 'input.twice.other'],
  ['BTC ETH above 5', 'input.twice.market'],
  ['BTC above 0', 'input.notPositive'],
  ['BTC above 5x', 'input.expected.price'],
  ['BTC above 2.500', 'input.ambiguousNumber'],
  ['BTC above 100k in 1h', 'input.expected.percent'],
  ['BTC funding 0.01', 'input.expected.percent'],
  ['BTC funding 0%', 'alerts.input.funding'],
  ['BTC up -5%', 'alerts.input.notForKind'],
  ['BTC whale below 1m', 'alerts.input.notForKind'],
  ['BTC 0.01%', 'alerts.input.move'],
  ['BTC 5% in 2d', 'alerts.input.span'],
  ['BTC 5% in soon', 'input.badDuration'],
  ['BTC above 1 repeat 10s', 'alerts.input.repeat'],
  [ADDRESS.slice(0, -1), 'alerts.input.badAddress'],
  [`BTC ${ADDRESS}`, 'input.notTaken'],
])('refuses %s', (text, key) => expect(() => parseAlert(text)).toThrow(key));

it.each(['23:00-7:00', '11pm to 7am', '２３：００～７：００', '23 7', '23時から7時まで'])(
  'reads the hours %s',
  (text) => expect(parseHours(text)).toEqual({ from: 1380, to: 420 }),
);

it.each(['23:00', '7-7', '1-2-3'])('refuses the hours %s', (text) =>
  expect(() => parseHours(text)).toThrow('badHours'),
);
