import type { Market } from './market.ts';

/** `1000PEPE` is a thousand PEPE to the unit, while `1INCH` is only a name. */
export function unbundle(name: string): Pick<Market, 'base' | 'multiplier'> {
  const [, count, base] = /^(10{3,})(\D.*)$/.exec(name) ?? [];
  return base ? { base, multiplier: Number(count) } : { base: name };
}
