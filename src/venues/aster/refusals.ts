import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

const REASONS: Partial<Record<Refusal, number[]>> = {
  belowMinimum: [-4164, -4004],
  insufficientFunds: [-2018, -2019],
  invalidPrice: [-4014],
  invalidSize: [-4023, -4003, -4005],
  invalidTrigger: [-2021],
  priceTooFar: [-4016, -4024, -4131],
  nothingToReduce: [-2022],
  noMatch: [-2020],
  orderGone: [-2011, -2013],
  tooManyOrders: [-2025],
  positionLimit: [-2027],
  leverageLocked: [-4161],
  noAccount: [-5050],
  rateLimited: [-1003, -1015],
};

/** The venue failed, and cannot say how far it got. */
const FAILED = new Set([-1000, -1001, -1006, -1007]);
const WRONG_POSITION_MODE = -4061;
/** A wrong key, a wrong IP address or a missing permission. */
const NOT_ALLOWED = -2015;

/** Our key may be gone, which takes a second read to confirm. `isUnknown`: the venue said that it has no such key. */
export class KeyRefusal extends RefusedError {
  constructor(
    readonly isUnknown: boolean,
    message: string,
  ) {
    super('other', message);
  }
}

export const hedgeMode = (): RefusedError => new RefusedError('unsupported', 'Hedge Mode');

/** An earlier copy of the same bytes may have run. */
export const isNonceError = (error: unknown): boolean => error instanceof UnknownError && /nonce/i.test(error.message);

export function errorFor(code: number, text: string): VenueError {
  const message = `${text.slice(0, 200)} (${code})`;
  // A wrong signature has wording of its own, so this is about the key that the request names.
  const isUnknown = /no agent found/i.test(text);
  if (isUnknown || code === NOT_ALLOWED) return new KeyRefusal(isUnknown, message);
  if (/nonce|duplicate/i.test(text) || (FAILED.has(code) && !/signature/i.test(text))) return new UnknownError(message);
  if (code === WRONG_POSITION_MODE) return hedgeMode();
  const reason = (Object.keys(REASONS) as Refusal[]).find((each) => REASONS[each]?.includes(code));
  return new RefusedError(reason ?? 'other', message);
}

/** For `catch`: gives nothing for a refusal with this reason, and passes any other error on. */
export const ignoring =
  (reason: Refusal) =>
  (error: unknown): undefined => {
    if (!(error instanceof RefusedError && error.reason === reason)) throw error;
  };
