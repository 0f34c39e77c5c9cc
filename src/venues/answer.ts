import * as z from 'zod';
import { decimal } from '../lib/decimal.ts';
import { RefusedError, UnknownError } from './errors.ts';
import type { HttpResponse } from './http.ts';

const NORMAL = /^(0|-?[1-9]\d*|-?(0|[1-9]\d*)\.\d*[1-9])$/;
/** The exponent is bounded, since each power of ten becomes a character. */
const NUMERIC = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;

/** A venue's number, sent as a string or not, in plain notation without trailing zeros. */
export const zDecimal = z.union([z.string(), z.number()]).transform((value, context) => {
  const text = String(value);
  if (NORMAL.test(text)) return text;
  if (NUMERIC.test(text)) return decimal(text);
  context.addIssue({ code: 'custom', message: 'Invalid input: expected a decimal' });
  return z.NEVER;
});

/** An answer that cannot be read says nothing about what happened, so it is an `UnknownError`. */
export function parseAnswer<T>({ status, text }: HttpResponse, schema: z.ZodType<T>): T {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    // The parser's own error quotes the text, which may hold a credential.
    throw new UnknownError(`The venue's answer (HTTP ${status}) is not JSON.`);
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new UnknownError(`The venue's answer (HTTP ${status}) is unreadable at [${issue?.path}]: ${issue?.message}`);
}

/** A 451, or a 403 that is a gateway's page rather than the API's JSON, means that the host's region is barred. */
export function refuseIfBlocked({ status, text }: HttpResponse): void {
  if (status === 451 || (status === 403 && !/^\s*[{[]/.test(text))) {
    throw new RefusedError('region', `The venue refuses this server's address (HTTP ${status}).`);
  }
}
