import { expect, test } from 'vitest';
import { tokenize } from '../../src/input/tokens.ts';
import { parseLeverage, parseNumber, parsePercent, parseUsd } from '../../src/input/values.ts';
import { refusal } from './refusal.ts';

test.each([
  [
    '1000',
    ['1000', '1,000', '1 000', '1\u202f000', '1k', '1K', '１，０００', '\ufeff10\u200b00', '1千', '1천', '+1000.'],
  ],
  ['0.5', ['0.5', '.5', '0,5', '0,500', '0.500', '０。５']],
  ['1000.5', ['1,000.50', '1.000,50', '1000,5', '1 000,5']],
  ['1.234', ['1.234', '1.2340']],
  ['1500000', ['1.5m', '1,5M', '1,500,000', '1.500.000', '150万', '1百50万']],
  ['15000', ['1万5千', '1만5천', '1.5万', '1万5000', '1萬5,000']],
  ['150000000', ['1億5千万', '1亿5000万', '1억5천만', '1.5億']],
  ['0.000000000000000001', ['0.000000000000000001']],
])('reads %s however it is written', (value, forms) => {
  expect(forms.map(parseNumber)).toEqual(forms.map(() => value));
});

test.each([
  ['ambiguousNumber', ['1.000', '95.000', '2.500', '1,5000', '1234,567']],
  ['badNumber', ['1.2.3', '1,00,0', '007', '1 500 000', '1万5', '1억5천', '1万2万', '1万20000', '$5%', '5x10']],
  ['notPositive', ['0', '0.00', '-5', '−5', '－５']],
  ['exponent', ['1e5', '1.5E-3']],
  ['tooManyDigits', ['1000000000000000', '0.0000000000000000001', '9999999b']],
  ['unreadable', ['10²', '½', '1/2', ',5', '- 5', '٥']],
  ['otherCurrency', ['€100', '100€', '¥100', '￥100', '100円', '1万元', '5만원', '2k円', '100 euros']],
  ['expected.bare', ['', 'ten', '1 2', '5%', '$5', 'NaN', 'Infinity', '0x10']],
  ['tooLong', ['1'.repeat(301)]],
])('refuses as %s', (key, forms) => {
  expect(forms.map((form) => refusal(() => parseNumber(form)))).toEqual(forms.map(() => key));
});

test('an ambiguous number is offered both ways', () => {
  const values = { text: '2.500', whole: '2500', fraction: '2.5' };
  expect(() => parseNumber('2.500')).toThrow(expect.objectContaining({ values }));
});

test('a value takes its own unit or none', () => {
  expect(['$2k', '2000', '2,000 USDC'].map(parseUsd)).toEqual(['2000', '2000', '2000']);
  expect(['0.5%', '0,5', '０.５ ％'].map(parsePercent)).toEqual(['0.005', '0.005', '0.005']);
  expect(['5', '5X', 'x5', '5×', '5倍'].map(parseLeverage)).toEqual([5, 5, 5, 5, 5]);
  expect(refusal(() => parseUsd('5%'))).toBe('expected.usd');
  expect(refusal(() => parsePercent('$5'))).toBe('expected.percent');
  expect(refusal(() => parseLeverage('2.5x'))).toBe('badLeverage');
});

test('tokens keep signs, comparisons and addresses for other grammars', () => {
  const address = '0x1e5A000000000000000000000000000000000bEE';
  expect(tokenize(`Funding<-0.01% ${address} 8:30`)).toEqual([
    { type: 'word', text: 'Funding', word: 'funding' },
    { type: 'word', text: '<', word: '<' },
    { type: 'number', text: '-0.01%', value: '-0.0001', unit: 'percent' },
    { type: 'word', text: address, word: address.toLowerCase() },
    { type: 'word', text: '8:30', word: '8:30' },
  ]);
});
