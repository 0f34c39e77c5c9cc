/** The Goldilocks prime. */
export const P = 2n ** 64n - 2n ** 32n + 1n;

/** An element of Fp[z]/(z^5 - 3): its coefficients, lowest first, each below `P`. */
export type Fp5 = readonly [bigint, bigint, bigint, bigint, bigint];

export const fp5 = ([a = 0n, b = 0n, c = 0n, d = 0n, e = 0n]: readonly bigint[]): Fp5 => [a, b, c, d, e];

const each = (value: (index: 0 | 1 | 2 | 3 | 4) => bigint): Fp5 => [value(0), value(1), value(2), value(3), value(4)];

export const add = (a: Fp5, b: Fp5): Fp5 => each((index) => (a[index] + b[index]) % P);
export const sub = (a: Fp5, b: Fp5): Fp5 => each((index) => (a[index] + P - b[index]) % P);

export const mul = ([a0, a1, a2, a3, a4]: Fp5, [b0, b1, b2, b3, b4]: Fp5): Fp5 => [
  (a0 * b0 + 3n * (a1 * b4 + a2 * b3 + a3 * b2 + a4 * b1)) % P,
  (a0 * b1 + a1 * b0 + 3n * (a2 * b4 + a3 * b3 + a4 * b2)) % P,
  (a0 * b2 + a1 * b1 + a2 * b0 + 3n * (a3 * b4 + a4 * b3)) % P,
  (a0 * b3 + a1 * b2 + a2 * b1 + a3 * b0 + 3n * a4 * b4) % P,
  (a0 * b4 + a1 * b3 + a2 * b2 + a3 * b1 + a4 * b0) % P,
];

export function pow(base: Fp5, exponent: bigint): Fp5 {
  let result = fp5([1n]);
  for (const bit of exponent.toString(2)) {
    result = mul(result, result);
    if (bit === '1') result = mul(result, base);
  }
  return result;
}

export const div = (a: Fp5, b: Fp5): Fp5 => mul(a, pow(b, P ** 5n - 2n));

/** Eight little-endian bytes for each value. */
export function toBytes(values: readonly bigint[]): Buffer {
  const bytes = Buffer.alloc(8 * values.length);
  for (const [index, value] of values.entries()) bytes.writeBigUInt64LE(value, 8 * index);
  return bytes;
}

/** The reverse of `toBytes`. A short last value is padded with zeros. */
export function fromBytes(bytes: Buffer): bigint[] {
  const count = Math.ceil(bytes.length / 8);
  const padded = Buffer.concat([bytes], 8 * count);
  return Array.from({ length: count }, (_, index) => padded.readBigUInt64LE(8 * index));
}
