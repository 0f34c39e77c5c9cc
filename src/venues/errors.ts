/** Every reason has a sentence in `locales/`. */
export type Refusal =
  | 'belowMinimum'
  | 'insufficientFunds'
  | 'invalidPrice'
  | 'invalidSize'
  | 'invalidTrigger'
  | 'priceTooFar'
  | 'nothingToReduce'
  | 'wouldCross'
  | 'noMatch'
  | 'orderGone'
  | 'tooManyOrders'
  | 'positionLimit'
  | 'leverageLocked'
  | 'cancelOnly'
  | 'noOraclePrice'
  | 'noGas'
  | 'noAccount'
  | 'keyRevoked'
  | 'region'
  | 'rateLimited'
  | 'unsupported'
  | 'other';

/** A venue call fails in one of three ways, which answer the question "did it happen?". */
export abstract class VenueError extends Error {}

/** No: the request never left, or never reached the venue. */
export class NotSentError extends VenueError {
  override name = 'NotSentError';
}

/** No: the venue said so. The message is its own wording. */
export class RefusedError extends VenueError {
  override name = 'RefusedError';

  constructor(
    readonly reason: Refusal,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Perhaps: a timeout, a reset, a 5xx, an unreadable answer, or a nonce that was already used. */
export class UnknownError extends VenueError {
  override name = 'UnknownError';
}
