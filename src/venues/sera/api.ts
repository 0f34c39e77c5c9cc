import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import { parseAnswer, refuseIfBlocked } from '../answer.ts';
import { type Refusal, RefusedError, UnknownError } from '../errors.ts';
import type { HttpResponse } from '../http.ts';
import type { VenueContext } from '../venue.ts';
import { DEPLOYMENTS } from './networks.ts';

interface Call {
  method?: 'POST' | 'DELETE';
  body?: string;
  /** Sends the API key. */
  as?: Pick<Access, 'readSecret'>;
}

export interface Api {
  /** Throws unless the answer is a success. */
  call(path: string, call?: Call): Promise<HttpResponse>;
  read<T>(path: string, schema: z.ZodType<T>, call?: Call): Promise<T>;
}

export class NotFound extends RefusedError {}

export const zAddress = z
  .string()
  .toLowerCase()
  .regex(/^0x[\da-f]{40}$/);
/** A JSON number that has lost digits is refused rather than signed. */
export const zUint = z.union([z.string().regex(/^\d{1,78}$/), z.int().nonnegative()]).transform(String);
export const zDecimals = z.int().min(0).max(36);
/** Seconds, or ISO text, which is in UTC where it names no zone. */
export const zTime = z
  .union([z.number(), z.string()])
  .transform((time) => {
    if (!Number.isNaN(Number(time))) return Math.round(Number(time) * SECOND);
    return Date.parse(/(Z|[+-]\d\d:?\d\d)$/.test(String(time)) ? String(time) : `${time}Z`);
  })
  .pipe(z.number());

export const toAtoms = (amount: Big.BigSource, decimals: number): string =>
  Big(amount).times(`1e${decimals}`).toFixed(0, Big.roundDown);
export const fromAtoms = (atoms: Big.BigSource, decimals: number): Decimal =>
  decimal(Big(atoms).times(`1e-${decimals}`));

const REFUSALS: Record<string, Refusal> = {
  INSUFFICIENT_EQUITY: 'insufficientFunds',
  AMOUNT_BELOW_MIN: 'belowMinimum',
  NO_LIQUIDITY: 'noMatch',
  SLIPPAGE_EXCEEDED: 'noMatch',
  QUOTE_STALE: 'orderGone',
  INTENT_DEADLINE_EXPIRED: 'orderGone',
  STP_BLOCKED: 'other',
  INVALID_PRECISION: 'other',
  INVALID_DECIMAL_FORMAT: 'other',
  ALLOWANCE_INSUFFICIENT: 'other',
  PAIR_INACTIVE: 'other',
};

export const reasonFor = (code: string): Refusal | undefined => REFUSALS[code.toUpperCase()];

/** An error's code and sentence come under many names and at two depths, so every string in it is tried. */
const stringsIn = (value: unknown): string[] =>
  typeof value === 'string'
    ? [value]
    : value && typeof value === 'object'
      ? Object.values(value).flatMap(stringsIn)
      : [];

export function failureOf(response: HttpResponse, withKey = false): RefusedError | UnknownError {
  const { status } = response;
  const words = stringsIn(parseAnswer(response, z.unknown()));
  const detail = words.join(': ').slice(0, 200) || `HTTP ${status}`;
  const reason = words.map(reasonFor).find(Boolean);
  if (reason) return new RefusedError(reason, detail);
  if (status === 401 && withKey) return new RefusedError('keyRevoked', detail);
  if (status === 404) return new NotFound('other', detail);
  if (status === 410) return new RefusedError('orderGone', detail);
  // A 409 may be a replay of what ran, and a settlement that failed for now may be tried again by Sera.
  const isRefusal = [400, 401, 403, 422].includes(status) && !/TRANSIENT/i.test(detail);
  return isRefusal ? new RefusedError('other', detail) : new UnknownError(detail);
}

export function createApi({ network, http, apiUrl }: VenueContext): Api {
  const base = `${(apiUrl ?? DEPLOYMENTS[network].url).replace(/(\/api\/v1)?\/*$/, '')}/api/v1`;

  async function call(path: string, { method, body, as }: Call = {}): Promise<HttpResponse> {
    const headers = as && { authorization: `Bearer ${as.readSecret}` };
    // A call with a key counts against its own wallet.
    const weight = as ? 0 : 1;
    const response = await http({ url: base + path, method, body, headers, weight, repeatable: !method && !body });
    refuseIfBlocked(response);
    if (response.status >= 400) throw failureOf(response, as !== undefined);
    return response;
  }

  return { call, read: async (path, schema, options) => parseAnswer(await call(path, options), schema) };
}
