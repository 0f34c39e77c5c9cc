import { add, div, type Fp5, fp5, mul, sub } from './field.ts';

/** The order of the group ECgFp5 (IACR ePrint 2022/274). */
export const ORDER = 1067993516717146951041484916571792702745057740581727230159139685185762082554198619328292418486241n;

interface Point {
  x: Fp5;
  z: Fp5;
  u: Fp5;
  t: Fp5;
}

const CURVE_B = fp5([0n, 263n]);
const GENERATOR: Point = {
  x: [12883135586176881569n, 4356519642755055268n, 5248930565894896907n, 2165973894480315022n, 2448410071095648785n],
  z: fp5([1n]),
  u: fp5([1n]),
  t: fp5([4n]),
};

/** Hexadecimal digits in a scalar. */
const DIGITS = 80;
const ONE_IN_EACH_DIGIT = BigInt(`0x${'1'.repeat(DIGITS)}`);

/** The law is complete: it also doubles. */
function plus(p: Point, q: Point): Point {
  const a = mul(p.x, q.x);
  const b = mul(CURVE_B, mul(p.z, q.z));
  const c = mul(add(p.u, p.u), q.u);
  const d = mul(p.t, q.t);
  const e = add(mul(p.x, q.z), mul(q.x, p.z));
  const f = add(mul(p.u, q.t), mul(q.u, p.t));
  const s = add(a, b);
  const v = mul(d, s);
  const w = mul(c, add(mul(CURVE_B, e), s));
  return { x: mul(CURVE_B, sub(mul(add(d, c), add(e, s)), v)), z: sub(v, w), u: mul(f, sub(b, a)), t: add(v, w) };
}

/** Entry `16 * place + digit` is the generator times `(digit + 1) * 16 ** place`. */
function tabulate(): Point[] {
  const table: Point[] = [];
  let point = GENERATOR;
  for (let place = 0; place < DIGITS; place++) {
    const unit = point;
    table.push(unit);
    for (let digit = 1; digit < 16; digit++) {
      point = plus(point, unit);
      table.push(point);
    }
  }
  return table;
}

let multiples: Point[] | undefined;

/**
 * The generator times a scalar below `ORDER`, encoded. Digits count from 1 to 16, so every scalar takes the same
 * number of additions and none skips work for a zero. BigInt itself is still not constant-time.
 */
export function timesGenerator(scalar: bigint): Fp5 {
  multiples ??= tabulate();
  const rest = (scalar + ORDER - ONE_IN_EACH_DIGIT) % ORDER;
  const digits = Array.from({ length: DIGITS }, (_, place) => Number((rest >> BigInt(4 * place)) & 15n));
  const { t, u } = multiples.filter((_, entry) => digits[entry >> 4] === entry % 16).reduce(plus);
  return div(t, u);
}
