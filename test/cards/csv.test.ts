import { expect, it } from 'vitest';
import { type Cell, csv } from '../../src/cards/csv.ts';

const written = (...cells: Cell[]) => new TextDecoder().decode(csv([cells])).slice(0, -2);

it.each([
  '=1+1',
  '+1',
  '-A1',
  '@107',
  '\t=1',
  '\r=1',
  ' =1',
  '＝1',
  '12345678901234567890',
  '007',
  '3-4',
  '1e5',
  'TRUE',
])('keeps %j from being run or converted', (text) => expect(written(text)).toBe(`"'${text}"`));

it.each(['BTC/USDC', '1INCH', 'E', '0xab12', '比特币'])('leaves %j as it is', (text) => {
  expect(written(text)).toBe(`"${text}"`);
});

it('keeps quotes, commas and line breaks inside their cell', () => {
  expect(written('a","=b', 'c\r\nd')).toBe('"a"",""=b","c\r\nd"');
});

it('writes numbers bare and in full, and nothing for a missing value', () => {
  expect(written({ number: '-12.5' }, undefined, { number: '1e-8' }, { number: '0' })).toBe('-12.5,,0.00000001,0');
});

it('starts with the mark that tells Excel it is UTF-8', () => {
  expect([...csv([['a']]).slice(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
});
