import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

export const CODES = { badToken: 20013, noAccount: 21100, noKey: 21109, noTransaction: 21500, noCollateral: 21126 };

/** An empty slot, or a signature that does not fit the key in it. */
export const KEY_CODES = [21108, CODES.noKey, 21120];

const REASONS: [Refusal, number[]][] = [
  ['region', [20558]],
  ['noAccount', [CODES.noAccount]],
  ['leverageLocked', [21132]],
  ['rateLimited', [21506, 23000]],
  ['insufficientFunds', [21507, 21508, 21739]],
  ['orderGone', [21600, 21715]],
  ['invalidSize', [21701]],
  ['invalidPrice', [21702]],
  ['belowMinimum', [21706]],
  ['tooManyOrders', [21717, 21718, 21719, 21720]],
  ['nothingToReduce', [21732, 21738]],
  ['priceTooFar', [21733, 21734, 21735]],
];

/** A used nonce or client order index: an earlier copy of these bytes may have run. */
const REPEATS = [21104, 21728];

export const reasonFor = (code: number): Refusal => REASONS.find(([, codes]) => codes.includes(code))?.[0] ?? 'other';

export class CodedRefusal extends RefusedError {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(reasonFor(code), message);
  }
}

export function errorFor(code: number, wording = ''): VenueError {
  const message = `${wording} (code ${code})`.trim();
  const inDoubt = REPEATS.includes(code) || /internal|time.?out/i.test(wording);
  return inDoubt ? new UnknownError(message) : new CodedRefusal(code, message);
}

export const hasCode = (error: unknown, ...codes: number[]): error is CodedRefusal =>
  error instanceof CodedRefusal && codes.includes(error.code);

/** For `catch`: the venue says "not found" with an error. */
export const noneIf =
  (code: number) =>
  (error: unknown): undefined => {
    if (!hasCode(error, code)) throw error;
  };
