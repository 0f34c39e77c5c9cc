import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

export const NO_SESSION = 1000;
export const NOT_FOUND = 1004;
export const IP_NOT_ALLOWED = 1008;

/** The codes that are known to mean that nothing ran. A client id in use (2012) is not one: it may be our first copy. */
const CODES: [Refusal, number[]][] = [
  ['belowMinimum', [2062, 2066, 2067]],
  ['invalidPrice', [2021, 2064]],
  ['invalidSize', [2065]],
  ['insufficientFunds', [2080]],
  ['positionLimit', [2081, 2083]],
  ['invalidTrigger', [2110, 2111, 2112, 2113]],
  ['nothingToReduce', [2400, 2401, 2402]],
  // An unauthorised signer (2000) could also be a fault in our signing, so it does not end the key.
  ['other', [NO_SESSION, 1001, 1003, NOT_FOUND, IP_NOT_ALLOWED, 1012, 1400]],
  ['other', [2000, 2001, 2002, 2003, 2004, 2005, 2006, 2007, 2008]],
  ['other', [2032, 2060, 2061, 2082, 2084, 2100, 2101, 2117, 7304]],
];

/** An order's `reject_reason`. */
export const REJECTIONS: Record<string, Refusal> = {
  BELOW_MARGIN: 'insufficientFunds',
  BELOW_MARGIN_WITH_PENALTY_DEVIATION: 'insufficientFunds',
  FAIL_POST_ONLY: 'wouldCross',
  FAIL_REDUCE_ONLY: 'nothingToReduce',
  IOC_CANCEL: 'noMatch',
  EXCEED_MAX_POSITION_SIZE: 'positionLimit',
};

export class CodedRefusal extends RefusedError {
  constructor(
    readonly code: number | undefined,
    reason: Refusal,
    message: string,
  ) {
    super(reason, message);
  }
}

export const hasCode = (error: unknown, code: number): boolean => error instanceof CodedRefusal && error.code === code;

export function errorFor(status: number, code: number, message: string): VenueError {
  const [reason] = CODES.find(([, codes]) => codes.includes(code)) ?? [];
  const text = `${message.slice(0, 200)} (${code})`;
  return reason && status >= 400 ? new CodedRefusal(code, reason, text) : new UnknownError(text);
}

export function unlessNotFound(error: unknown): undefined {
  if (!hasCode(error, NOT_FOUND)) throw error;
}
