import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

export const CODES = { repeated: 2013, noOrder: 2020, notSigner: 2028 };

const REASONS: Record<number, Refusal> = {
  1000: 'rateLimited',
  1002: 'region',
  1003: 'region',
  1015: 'rateLimited',
  2000: 'invalidPrice',
  2001: 'invalidSize',
  2003: 'belowMinimum',
  2006: 'insufficientFunds',
  2007: 'priceTooFar',
  2008: 'wouldCross',
  2020: 'orderGone',
  2024: 'noAccount',
  2036: 'insufficientFunds',
  2056: 'noMatch',
  2064: 'nothingToReduce',
  2070: 'positionLimit',
  2094: 'belowMinimum',
};

export const reasonFor = (code: number): Refusal => REASONS[code] ?? 'other';

class CodedRefusal extends RefusedError {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(reasonFor(code), message);
  }
}

/** The codes for a request that was turned down end before 3000. Any other may be a failure half-way. */
export function errorFor(code: number, message: string): VenueError {
  const text = `${message} (${code})`;
  return code >= 1000 && code < 3000 && code !== CODES.repeated ? new CodedRefusal(code, text) : new UnknownError(text);
}

export const hasCode = (error: unknown, code: number): error is RefusedError =>
  error instanceof CodedRefusal && error.code === code;
