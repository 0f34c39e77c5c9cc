import { DAY, HOUR, SECOND } from '../../lib/time.ts';
import { fromBytes } from './crypto/field.ts';
import { hash } from './crypto/poseidon2.ts';
import { sign } from './crypto/schnorr.ts';
import type { Seat } from './transaction.ts';

// A `readSecret` is either one read-only token from the venue, or a stock of our own, oldest first, between spaces.

const PERIOD = 6 * HOUR;
/** The venue accepts a token only within this long before its deadline. */
const WINDOW = 8 * HOUR;
/** Neighbouring tokens overlap by two hours. Changing over in the middle forgives a clock that is wrong either way. */
const HANDOVER = HOUR;
/** The last daily check may be a day old when a week of ticks is missed. */
const STOCK = 9 * DAY;

export function signToken({ account, slot }: Seat, deadlineSeconds: number, secret: string, signer = sign): string {
  const text = `${deadlineSeconds}:${account}:${slot}`;
  return `${text}:${signer(secret, hash(fromBytes(Buffer.from(text)))).toString('hex')}`;
}

/** Tokens from now until the stock's end. Those already `held` are not signed again. */
export function stockTokens(seat: Seat, secret: string, now: number, held = ''): string {
  const first = Math.floor((now - HANDOVER) / PERIOD) * PERIOD;
  const known = held.split(' ');
  return Array.from({ length: STOCK / PERIOD + 1 }, (_, index) => {
    const deadline = (first + index * PERIOD + WINDOW) / SECOND;
    return known.find((token) => token.startsWith(`${deadline}:`)) ?? signToken(seat, deadline, secret);
  }).join(' ');
}

/** Nothing once the stock has run out. */
export function tokenAt(readSecret: string | undefined, now: number): string | undefined {
  if (readSecret?.startsWith('ro:')) return readSecret;
  return readSecret?.split(' ').find((token) => Number.parseInt(token, 10) * SECOND > now + HANDOVER);
}
