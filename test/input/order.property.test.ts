import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatOrder, parseOrder } from '../../src/input/order.ts';
import { parseDuration, parseTimeOfDay } from '../../src/input/time.ts';
import { tokenize } from '../../src/input/tokens.ts';
import { refusal } from './refusal.ts';

fc.configureGlobal({ seed: 4, numRuns: 500 });

const scaled = (max, places) =>
  fc.tuple(fc.integer({ min: 1, max }), places).map(([digits, shift]) => Big(`${digits}e-${shift}`).toFixed());
const number = scaled(1e9, fc.nat(12));
const share = scaled(10_000, fc.constant(4));
const name = fc.oneof(
  fc.stringMatching(/^[A-Z][A-Z0-9]{0,5}$/).filter((text) => !/.USD[CT]?$/.test(text)),
  fc.constantFrom('MAX', 'ON', 'USD', 'X5', 'TP1', 'WON', '0G', '1000PEPE', 'XYZ:TSLA', 'BTC-20270326-90000-C'),
);
const target = fc.oneof(
  fc.record({ type: fc.constant('price'), value: number }),
  fc.record({ type: fc.constant('percent'), value: share }),
);
const order = fc
  .record(
    {
      market: name,
      amount: fc.oneof(
        fc.record({ unit: fc.constantFrom('usd', 'bare'), value: number }),
        fc.record({ unit: fc.constant('share'), value: share }),
        fc.record({ unit: fc.constant('coin'), value: number, coin: name }),
      ),
      kind: fc.constantFrom('spot', 'perp'),
      limit: number,
      leverage: fc.integer({ min: 1, max: 100 }),
      tp: target,
      sl: target,
      timeInForce: fc.constantFrom('ioc', 'fok', 'postOnly'),
      reduceOnly: fc.constant(true),
      slippage: share,
      venue: fc.constantFrom('derive', 'paper'),
      best: fc.constant(true),
    },
    { requiredKeys: ['market'] },
  )
  .filter((input) => !(input.venue && input.best));

const fragment = fc.constantFrom(
  ...'btc eth at tp sl on max of slippage usd 1 000 5 0.5 k m x e $ % , . - + : / @ 万 千 億 ドル を'.split(' '),
  ' ',
  ' ',
  ' ',
);
const noise = fc.oneof(fc.string({ unit: 'binary' }), fc.string(), fc.string({ unit: fragment }));

test('what is formatted reads back the same', () => {
  fc.assert(fc.property(order, (input) => void expect(parseOrder(formatOrder(input))).toEqual(input)));
});

test('the order of the parts and their case do not matter', () => {
  // A bare number is the exception: put before the market, it counts coins.
  const shuffled = order
    .filter((input) => input.amount?.unit !== 'bare')
    .chain((input) => {
      const parts = Object.entries(input).map(([field, value]) => formatOrder({ [field]: value }));
      const text = fc.shuffledSubarray(parts, { minLength: parts.length }).map((list) => list.join(' '));
      return fc.tuple(fc.constant(input), fc.mixedCase(text));
    });
  fc.assert(fc.property(shuffled, ([input, text]) => void expect(parseOrder(text)).toEqual(input)));
});

test('full-width text with odd spaces reads like clean text', () => {
  fc.assert(
    fc.property(order, fc.constantFrom('\u3000', '\u00a0', '\t', ' \u200b ', '\r\n'), (input, space) => {
      const wide = formatOrder(input).replace(/[!-~]/g, (char) => String.fromCharCode(char.charCodeAt(0) + 0xfee0));
      expect(parseOrder(`\ufeff${wide.replaceAll(' ', space)}`)).toEqual(input);
    }),
  );
});

test('a stray word or number is refused wherever it is put', () => {
  const complete = order.filter((input) => input.amount?.unit === 'usd');
  fc.assert(
    fc.property(complete, fc.constantFrom('not', 'tomorrow', 'sell', '7', '不要'), fc.nat(), (input, stray, at) => {
      const words = formatOrder(input).split(' ');
      expect(refusal(() => parseOrder(words.toSpliced(at % (words.length + 1), 0, stray).join(' ')))).toBeDefined();
    }),
  );
});

test('tokens hold every letter, digit and sign of the text', () => {
  const substance = (text) => text.replace(/[ ,.;:=!?]/g, '');
  fc.assert(
    fc.property(fc.string({ unit: fragment }), (text) => {
      fc.pre(!refusal(() => tokenize(text)));
      const texts = tokenize(text).map((token) => token.text);
      expect(substance(texts.join(''))).toBe(substance(text));
    }),
  );
});

test('any text is either understood or refused with a cause', () => {
  fc.assert(
    fc.property(noise, (text) => {
      for (const parse of [parseOrder, parseDuration, parseTimeOfDay]) {
        expect(() => refusal(() => parse(text))).not.toThrow();
      }
    }),
    { numRuns: 3000 },
  );
});
