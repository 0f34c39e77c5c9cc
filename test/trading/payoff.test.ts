import { expect, it } from 'vitest';
import { payoffOf, riskOf } from '../../src/trading/payoff.ts';

/** `buy 2 call 100 at 5` */
function lots(...lines: string[]) {
  return lines.map((line) => {
    const [side, size, type, strike, , price, expiresAt = '1'] = line.split(' ');
    const option = type === 'perp' ? undefined : { type, strike, expiresAt: Number(expiresAt) };
    return { side, size, price, market: { base: 'ETH', option } };
  });
}

it.each([
  ['a bought call', ['buy 2 call 100 at 5'], ['105'], '10', '10'],
  ['a sold call', ['sell 2 call 100 at 5'], ['105'], 'unbounded', '210'],
  ['a bought put', ['buy 2 put 100 at 5'], ['95'], '10', '10'],
  ['a sold put', ['sell 2 put 100 at 5'], ['95'], '190', '190'],
  ['a straddle', ['buy 1 call 100 at 5', 'buy 1 put 100 at 4'], ['91', '109'], '9', '9'],
  ['a credit spread', ['sell 1 call 100 at 5', 'buy 1 call 110 at 2'], ['103'], '7', '7'],
  ['a ratio spread', ['buy 1 call 100 at 5', 'sell 2 call 110 at 2'], ['101', '119'], 'unbounded', '229'],
  [
    'an iron condor',
    ['buy 1 put 80 at 1', 'sell 1 put 90 at 3', 'sell 1 call 110 at 3', 'buy 1 call 120 at 1'],
    ['86', '114'],
    '6',
    '6',
  ],
  [
    'a box',
    ['buy 1 call 90 at 14', 'sell 1 call 110 at 4', 'buy 1 put 110 at 13', 'sell 1 put 90 at 4'],
    [],
    '0',
    '19',
  ],
])('works out %s', (_, lines, breakEvens, greatestLoss, risk) => {
  expect(payoffOf(lots(...lines))).toEqual({ breakEvens, greatestLoss });
  expect(riskOf(lots(...lines))).toBe(risk);
});

it('counts each leg on its own where one price does not decide the result', () => {
  const calendar = lots('buy 1 put 100 at 5 1', 'sell 1 put 100 at 7 2');
  const covered = lots('buy 1 perp - at 100', 'sell 1 call 110 at 2');
  expect([calendar, covered].map((each) => [payoffOf(each), riskOf(each)])).toEqual([
    [undefined, '105'],
    [undefined, '212'],
  ]);
});
