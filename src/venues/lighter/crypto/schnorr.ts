import { createHash, randomBytes } from 'node:crypto';
import { ORDER, timesGenerator } from './curve.ts';
import { type Fp5, toBytes } from './field.ts';
import { hash } from './poseidon2.ts';

// Keys are 40 little-endian bytes, in hex.

const toScalar = (bytes: Buffer): bigint => BigInt(`0x${Buffer.from(bytes).reverse().toString('hex')}`) % ORDER;
const fromScalar = (scalar: bigint): Buffer => Buffer.from(scalar.toString(16).padStart(80, '0'), 'hex').reverse();
const scalarOf = (secret: string): bigint => toScalar(Buffer.from(secret, 'hex'));

/** Reducing 64 bytes leaves no measurable bias. */
export const generateSecret = (): string => fromScalar(toScalar(randomBytes(64))).toString('hex');

export const publicKeyOf = (secret: string): string => toBytes(timesGenerator(scalarOf(secret))).toString('hex');

/** A repeated or biased nonce reveals the key. This one differs by message even if the random source fails. */
const freshNonce = (secret: string, message: Fp5): Buffer =>
  createHash('sha512').update(secret).update(toBytes(message)).update(randomBytes(32)).digest();

/** 80 bytes. Only tests pass a `nonce`. */
export function sign(secret: string, message: Fp5, nonce: Buffer = freshNonce(secret, message)): Buffer {
  const k = toScalar(nonce);
  const e = toScalar(toBytes(hash([...timesGenerator(k), ...message])));
  const s = (k + (ORDER - e) * scalarOf(secret)) % ORDER;
  return Buffer.concat([fromScalar(s), fromScalar(e)]);
}
