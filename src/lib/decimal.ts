import Big from 'big.js';

/** A number in plain decimal notation. Money is stored and passed in this form, and computed with `Big`. */
export type Decimal = string;

/** `toString` would give `1e-8`, which no venue accepts. */
export const decimal = (value: Big.BigSource): Decimal => Big(value).toFixed();

export const sum = (values: Big.BigSource[]): Big => values.reduce<Big>((total, value) => total.plus(value), Big(0));
export const min = (a: Big.BigSource, b: Big.BigSource): Big => (Big(a).lte(b) ? Big(a) : Big(b));
export const max = (a: Big.BigSource, b: Big.BigSource): Big => (Big(a).gte(b) ? Big(a) : Big(b));

/** The nearest multiple of `step` in the given direction, for a value that is not negative. */
export function toStep(value: Big.BigSource, step: Big.BigSource, direction: 'down' | 'up'): Big {
  const excess = Big(value).mod(step);
  const below = Big(value).minus(excess);
  return direction === 'up' && !excess.eq(0) ? below.plus(step) : below;
}
