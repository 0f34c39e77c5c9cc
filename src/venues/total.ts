import Big from 'big.js';
import { decimal, sum } from '../lib/decimal.ts';
import type { Level } from './market.ts';

/** The whole size and average price of one or more executions. */
export function total(parts: Level[]): Level {
  const size = sum(parts.map((part) => part.size));
  const value = sum(parts.map((part) => Big(part.size).times(part.price)));
  return { size: decimal(size), price: decimal(value.div(size).round(10)) };
}
