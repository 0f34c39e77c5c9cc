import { expect, test } from 'vitest';
import { parseTimeZone, zoneName } from '../../src/input/zone.ts';

const noonIn = (timeZone) =>
  new Intl.DateTimeFormat('en-GB', { timeZone, timeStyle: 'short' }).format(Date.UTC(2026, 0, 15, 12));

test.each([
  ['asia/tokyo', '21:00'],
  [' NEW YORK ', '07:00'],
  ['São Paulo', '09:00'],
  ['us/pacific', '04:00'],
  ['北京', '20:00'],
  ['서울', '21:00'],
  ['Kyiv', '14:00'],
  ['utc', '12:00'],
  ['UTC+9', '21:00'],
  ['ＧＭＴ－５', '07:00'],
  ['+05:30', '17:30'],
  ['+530', '17:30'],
  ['+0545', '17:45'],
  ['-00:00', '12:00'],
])('noon UTC in “%s” is %s', (typed, local) => {
  expect(noonIn(parseTimeZone(typed))).toBe(local);
});

test.each(['', 'Mars', 'UTC+15', '+05:10', 'BST', 'EST', '9'])('“%s” is refused rather than guessed', (typed) => {
  expect(() => parseTimeZone(typed)).toThrow('groups.zone.unknown');
});

test('an offset is shown as it was typed', () => {
  expect(['UTC+9', 'UTC-3', 'Paris'].map(parseTimeZone).map(zoneName)).toEqual(['UTC+9', 'UTC-3', 'Europe/Paris']);
});
