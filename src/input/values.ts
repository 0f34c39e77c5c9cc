import Big from 'big.js';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { type NumberToken, tokenize } from './tokens.ts';

const MAX_LEVERAGE = 1000;

export function positive(token: NumberToken): Decimal {
  if (Big(token.value).lte(0)) throw new Problem('input.notPositive', { text: token.text });
  return token.value;
}

export function leverageOf(token: NumberToken): number {
  const value = Big(token.value);
  if (!['times', 'bare'].includes(token.unit) || value.lt(1) || value.gt(MAX_LEVERAGE) || !value.mod(1).eq(0)) {
    throw new Problem('input.badLeverage', { text: token.text, limit: MAX_LEVERAGE });
  }
  return value.toNumber();
}

/** Like the three below, takes one number above zero and nothing else. */
export const parseNumber = (text: string): Decimal => positive(onlyNumber(text, 'bare'));

export const parseUsd = (text: string): Decimal => positive(onlyNumber(text, 'usd'));

export const parseLeverage = (text: string): number => leverageOf(onlyNumber(text, 'times'));

/** As a share: both `5%` and `5` give 0.05. */
export function parsePercent(text: string): Decimal {
  const token = onlyNumber(text, 'percent');
  return decimal(Big(positive(token)).times(token.unit === 'bare' ? '0.01' : 1));
}

function onlyNumber(text: string, unit: NumberToken['unit']): NumberToken {
  const [token, extra] = tokenize(text);
  if (token?.type !== 'number' || extra || (token.unit !== unit && token.unit !== 'bare')) {
    throw new Problem(`input.expected.${unit}`, { text: text.trim() });
  }
  return token;
}
