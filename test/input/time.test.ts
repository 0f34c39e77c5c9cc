import { expect, test } from 'vitest';
import { parseDuration, parseTimeOfDay, takeDuration } from '../../src/input/time.ts';
import { tokenize } from '../../src/input/tokens.ts';
import { refusal } from './refusal.ts';

test.each([
  [15, ['15m', '15M', '15 Minutes', '１５分', '15分钟', '15분']],
  [60, ['1h', 'hourly', 'every hour', '毎時', '每小时']],
  [90, ['1.5h', '1h30m', '1 hour 30 min', '1時間30分']],
  [240, ['4 hours', 'every 4h', '每4小时', '4時間ごと', '4시간마다']],
  [1440, ['1d', 'Daily', '每天', '毎日', '매일']],
  [10080, ['1w', 'weekly', '1週間', '1주일']],
])('reads a duration of %i minutes', (minutes, forms) => {
  expect(forms.map(parseDuration)).toEqual(forms.map(() => minutes * 60_000));
});

test.each(['', '15', '1M', '1 month', '0h', '-1h', '1h 1h', '30m 1h', '8時', '4h later'])(
  '"%s" is no duration',
  (text) => expect(refusal(() => parseDuration(text))).toBe('badDuration'),
);

test('a duration is at most ten years', () => {
  expect(refusal(() => parseDuration('9999w'))).toBe('longDuration');
});

test.each([
  ['15m repeat', 15, ['repeat']],
  ['every 4 hours $50', 240, ['$50']],
  ['1h30m btc', 90, ['btc']],
  ['daily 100 usd', 1440, ['100 usd']],
  ['$15m 4h', undefined, ['$15m', '4', 'h']],
])('takes only the duration from the front of "%s"', (text, minutes, left) => {
  const tokens = tokenize(text);
  expect(takeDuration(tokens)).toBe(minutes && minutes * 60_000);
  expect(tokens.map((token) => token.text)).toEqual(left);
});

test.each([
  [0, ['0', '00:00', '12am']],
  [480, ['8', '08:00', '8 AM', '8点', '오전 8시']],
  [720, ['12', '12pm']],
  [1230, ['20:30', '２０：３０', '8:30pm', '8.30 p.m.', '午後8時半', '下午8点30分']],
])('reads the time %i minutes after midnight', (minutes, forms) => {
  expect(forms.map(parseTimeOfDay)).toEqual(forms.map(() => minutes));
});

test.each(['', '24', '8:60', '8:5', '13pm', '830', 'soon'])('"%s" is no time of day', (text) => {
  expect(refusal(() => parseTimeOfDay(text))).toBe('badTime');
});
