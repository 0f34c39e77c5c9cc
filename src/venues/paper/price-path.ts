import { SECOND } from '../../lib/time.ts';

/** The path is a straight line between multiples of this, so its highs and lows lie on them. */
export const KNOT = 15 * SECOND;

/**
 * The height of each layer of noise, where each layer is four times slower than the one before.
 * Together they move at most 0.13% in a minute, and stay within 2.4% of where they are centred.
 */
const LAYERS = [0.00015, 0.0003, 0.0006, 0.0012, 0.0022, 0.004, 0.006, 0.005, 0.004];

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  const twice = Math.imul(once ^ (once >>> 16), 0x45d9f3b);
  return twice ^ (twice >>> 16);
}

export const seedOf = (name: string): number => [...name].reduce((seed, letter) => mix(seed + letter.charCodeAt(0)), 1);

/** From 0 to 1. Only exactly specified arithmetic is used here, so every machine gets the same numbers. */
export const chance = (seed: number, index: number): number => (mix(mix(seed) ^ index) >>> 0) / 2 ** 32;

/** From -1 to 1, and continuous in `position`. */
export function noise(seed: number, position: number): number {
  const index = Math.floor(position);
  const from = chance(seed, index);
  return 2 * (from + (chance(seed, index + 1) - from) * (position - index)) - 1;
}

/** How far a price is from its centre at `time`, as a share of it. */
export function drift(seed: number, time: number): number {
  let total = 0;
  let period = KNOT;
  for (const [layer, height] of LAYERS.entries()) {
    total += height * noise(seed + layer, time / period);
    period *= 4;
  }
  return total;
}
