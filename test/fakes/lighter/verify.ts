// Only the field and the hash are shared with the adapter, and the vectors pin those.
import { add, div, type Fp5, fp5, fromBytes, mul, P, pow, sub } from '../../../src/venues/lighter/crypto/field.ts';
import { hash } from '../../../src/venues/lighter/crypto/poseidon2.ts';

export { fromBytes, hash };

const N = 1067993516717146951041484916571792702745057740581727230159139685185762082554198619328292418486241n;
const B = fp5([0n, 263n]);
const [ZERO, ONE, TWO, FOUR] = [0n, 1n, 2n, 4n].map((value) => fp5([value]));
const NORM = 1n + P + P ** 2n + P ** 3n + P ** 4n;

type Point = [X: Fp5, Z: Fp5, U: Fp5, T: Fp5];

const littleEndian = (limbs: readonly bigint[]) => limbs.reduceRight((value, limb) => (value << 64n) + limb, 0n);
const powP = (base: bigint, exponent: bigint) => pow(fp5([base]), exponent)[0];
const isSquare = (value: Fp5) => powP(pow(value, NORM)[0], (P - 1n) / 2n) === 1n;

/** Tonelli-Shanks. P - 1 is 2^32 times an odd number, and 7 is not a square. */
function rootP(square: bigint) {
  const odd = (P - 1n) >> 32n;
  let [root, error, unity] = [powP(square, (odd + 1n) / 2n), powP(square, odd), powP(7n, odd)];
  for (let bit = 30n; bit >= 0n; bit--) {
    if (powP(error, 1n << bit) !== 1n) [root, error] = [(root * unity) % P, (error * unity * unity) % P];
    unity = (unity * unity) % P;
  }
  return root;
}

function decode(w: Fp5): Point | undefined {
  const c = sub(mul(w, w), TWO);
  const d = sub(mul(c, c), mul(FOUR, B));
  if (!isSquare(d)) return undefined;
  const root = div(pow(d, (NORM + 1n) / 2n), fp5([rootP(pow(d, NORM)[0])]));
  const x = div(add(c, root), TWO);
  return [isSquare(x) ? sub(c, x) : x, ONE, ONE, w];
}

function sum([X1, Z1, U1, T1]: Point, [X2, Z2, U2, T2]: Point): Point {
  const [xx, zz, uu, tt] = [mul(X1, X2), mul(mul(Z1, Z2), B), mul(TWO, mul(U1, U2)), mul(T1, T2)];
  const [xz, ut, S] = [add(mul(X1, Z2), mul(Z1, X2)), add(mul(U1, T2), mul(T1, U2)), add(xx, zz)];
  const [V, W] = [mul(tt, S), mul(uu, add(S, mul(xz, B)))];
  return [mul(B, add(mul(tt, xz), mul(uu, add(xz, S)))), sub(V, W), mul(ut, sub(zz, xx)), add(V, W)];
}

const points = new Map<string, Point | undefined>();
const generator = decode(FOUR);

/** Recomputes the challenge from s·G + e·P. */
export function verify(publicKey: string, message: Fp5, signature: Buffer): boolean {
  if (!points.has(publicKey)) points.set(publicKey, decode(fp5(fromBytes(Buffer.from(publicKey, 'hex')))));
  const key = points.get(publicKey);
  const [s, e] = [0, 40].map((start) => littleEndian(fromBytes(signature.subarray(start, start + 40))));
  if (!key || signature.length !== 80 || s >= N || e >= N) return false;

  const addends = [undefined, generator, key, sum(generator, key)];
  let R: Point = [ZERO, ONE, ZERO, ONE];
  for (let bit = 318n; bit >= 0n; bit--) {
    const addend = addends[Number(((s >> bit) & 1n) + 2n * ((e >> bit) & 1n))];
    R = addend ? sum(sum(R, R), addend) : sum(R, R);
  }
  return littleEndian(hash([...div(R[3], R[2]), ...message])) % N === e;
}
