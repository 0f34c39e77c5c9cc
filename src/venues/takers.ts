import Big from 'big.js';
import { decimal, sum } from '../lib/decimal.ts';
import type { Trade } from './market.ts';

/** Oldest first. A tape has a row for each maker, and the rows of one taker order share their time and side. */
export function byTaker(rows: Omit<Trade, 'id'>[]): Trade[] {
  const groups = new Map<string, { time: number; side: Trade['side']; parts: typeof rows }>();
  for (const row of rows.filter(({ size }) => size !== '0')) {
    const id = `${row.time}:${row.side}`;
    const group = groups.get(id) ?? { time: row.time, side: row.side, parts: [] };
    group.parts.push(row);
    groups.set(id, group);
  }
  return [...groups]
    .map(([id, { time, side, parts }]) => {
      const size = sum(parts.map((part) => part.size));
      const value = sum(parts.map((part) => Big(part.size).times(part.price)));
      return { id, time, side, size: decimal(size), price: decimal(value.div(size).round(10)) };
    })
    .sort((a, b) => a.time - b.time);
}
