import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

export const CODES = {
  unknownOrder: 11006,
  emptyListing: 12001,
  noAccount: 14000,
  unknownKey: 14026,
  expiryTooSoon: 14039,
};

/** The key is foreign, unknown or expired. A wrong signature of ours reads the same. */
export const KEY_CODES = [14023, CODES.unknownKey, 14030];

/** Timeouts and faults inside the venue, and a nonce that an earlier copy of these bytes has used. */
const IN_DOUBT = [9000, 9001, -32603, 11017];

const REASONS: [Refusal, ...number[]][] = [
  ['rateLimited', -32000],
  ['insufficientFunds', 11000],
  ['orderGone', 11003, 11004, 11005, CODES.unknownOrder, 11104],
  ['wouldCross', 11008],
  ['noMatch', 11009, 11014],
  ['invalidSize', 11012],
  ['invalidPrice', 11013],
  ['nothingToReduce', 11025],
  ['positionLimit', 11029],
  ['invalidTrigger', 11051, 11055],
  ['noAccount', CODES.noAccount, 14001],
  ['region', 16000],
];

class CodedRefusal extends RefusedError {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(REASONS.find(([, ...codes]) => codes.includes(code))?.[0] ?? 'other', message);
  }
}

export function errorFor({ code, message, data }: { code: number; message: string; data?: unknown }): VenueError {
  // Bad parameters and a wrong subaccount are explained only in `data`.
  const text = typeof data === 'string' && data ? `${message}: ${data}` : message;
  return IN_DOUBT.includes(code) ? new UnknownError(text) : new CodedRefusal(code, text);
}

export const hasCode = (error: unknown, ...codes: number[]): error is RefusedError =>
  error instanceof CodedRefusal && codes.includes(error.code);

/** For `catch`: these codes are an answer, not a failure. */
export const orNothing =
  (...codes: number[]) =>
  (error: unknown): undefined => {
    if (!hasCode(error, ...codes)) throw error;
  };
