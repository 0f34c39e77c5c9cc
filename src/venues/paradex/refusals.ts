import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

/** By the `error` of an answer, or the `cancel_reason` of an order. */
const REASONS: Record<string, Refusal> = {
  ACCOUNT_NOT_FOUND: 'noAccount',
  GEO_IP_BLOCK: 'region',
  INVALID_ORDER_SIZE: 'invalidSize',
  NOT_ENOUGH_MARGIN: 'insufficientFunds',
  NOT_ONBOARDED: 'noAccount',
  ORDER_EXCEEDS_POSITION_LIMIT: 'positionLimit',
  ORDER_ID_NOT_FOUND: 'orderGone',
  ORDER_IS_CLOSED: 'orderGone',
  ORDER_SIZE_BELOW_MIN: 'belowMinimum',
  SYSTEM_STATUS_CANCEL_ONLY: 'cancelOnly',
};

/** These do not show that nothing was placed. */
const DOUBTFUL = ['INTERNAL_ERROR', 'SERVICE_UNAVAILABLE', 'DUPLICATED_CLIENT_ID'];

export const reasonFor = (code: string): Refusal => REASONS[code] ?? 'other';

export class CodedRefusal extends RefusedError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(reasonFor(code), message);
  }
}

export function errorFor(code: string, message: string | null | undefined): VenueError {
  const text = message ? `${code}: ${message}` : code;
  return DOUBTFUL.includes(code) ? new UnknownError(text) : new CodedRefusal(code, text);
}

export const hasCode = (error: unknown, ...codes: string[]): error is CodedRefusal =>
  error instanceof CodedRefusal && codes.includes(error.code);
