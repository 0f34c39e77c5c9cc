import Big from 'big.js';
import { DAY, HOUR, MINUTE } from '../../lib/time.ts';
import { exact } from '../format.ts';

export interface Range {
  low: number;
  high: number;
}

/** Holds every price, and the lines near enough not to squash the candles. Never empty, even for flat prices. */
export function priceRange(prices: number[], lines: number[]): Range {
  const [low, high] = [Math.min(...prices), Math.max(...prices)];
  const spread = high - low || high * 0.01 || 1;
  const shown = [low, high, ...lines.filter((line) => line >= low - spread / 2 && line <= high + spread / 2)];
  const [bottom, top] = [Math.min(...shown), Math.max(...shown)];
  const margin = top > bottom ? (top - bottom) * 0.05 : spread / 2;
  return { low: bottom - margin, high: top + margin };
}

/** Round prices within the range, all written to the same number of places. */
export function priceTicks({ low, high }: Range): { price: number; label: string }[] {
  const rough = Big((high - low) / 12);
  const step = Big(`${[1, 2, 5].find((lead) => rough.lte(`${lead}e${rough.e}`)) ?? 10}e${rough.e}`);
  const places = Math.max(0, -step.e);
  const ticks = [];
  for (let tick = step.times(Math.ceil(Math.max(0, low) / step.toNumber())); tick.lte(high); tick = tick.plus(step)) {
    const [whole = '', fraction] = tick.toFixed(places).split('.');
    ticks.push({ price: tick.toNumber(), label: fraction ? `${exact(whole)}.${fraction}` : exact(whole) });
  }
  return ticks;
}

const TIME_STEPS = [
  ...[1, 5, 15, 30].map((count) => count * MINUTE),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14, 28, 56, 112].map((count) => count * DAY),
];

/** The candles that begin a round stretch of UTC time, at least `apart` candles from each other. */
export function timeTicks(times: number[], apart: number): { index: number; label: string }[] {
  const first = times[0] ?? 0;
  const candleLength = ((times.at(-1) ?? 0) - first) / Math.max(1, times.length - 1);
  const step = TIME_STEPS.find((length) => length >= candleLength * apart) ?? 364 * DAY;
  const ticks: { index: number; label: string }[] = [];
  for (const [index, time] of times.entries()) {
    const begins = Math.floor(time / step) > Math.floor((times[index - 1] ?? time - 1) / step);
    const hasRoom = index - (ticks.at(-1)?.index ?? -apart) >= apart * 0.6;
    if (begins && hasRoom) ticks.push({ index, label: timeLabel(time, step) });
  }
  return ticks.length > 0 ? ticks : [{ index: 0, label: timeLabel(first, step) }];
}

/** In digits, which read the same in every language: `12-21` at midnight, else `14:30`. */
function timeLabel(time: number, step: number): string {
  const iso = new Date(time).toISOString();
  if (step >= 28 * DAY) return iso.slice(0, 10);
  return step >= DAY || time % DAY === 0 ? iso.slice(5, 10) : iso.slice(11, 16);
}

/** Moves labels, given from top to bottom, apart until none overlaps and all lie between `top` and `bottom`. */
export function spreadOut<T extends { y: number }>(labels: T[], gap: number, top: number, bottom: number): T[] {
  let previous = top - gap;
  return labels.map((label, index) => {
    const lowest = bottom - gap * (labels.length - 1 - index);
    previous = Math.min(Math.max(label.y, previous + gap), lowest);
    return { ...label, y: previous };
  });
}
