import { type Refusal, RefusedError, UnknownError, type VenueError } from '../errors.ts';

/** The venue has no error codes. Each pattern matches a part of its sentence, or the status of a rejected order. */
const REASONS: [RegExp, Refusal][] = [
  [/minimum value of|^minTrade/i, 'belowMinimum'],
  [/to decrease leverage|switch leverage type/i, 'leverageLocked'],
  [/insufficient ?(margin|spot ?balance)|^perpMargin/i, 'insufficientFunds'],
  [/divisible by tick size|invalid price|^tick/i, 'invalidPrice'],
  [/invalid size|zero size/i, 'invalidSize'],
  [/reduce only order would increase|^reduceOnly/i, 'nothingToReduce'],
  [/post only order would have|^badAloPx/i, 'wouldCross'],
  [/could not immediately match|no ?liquidity|^iocCancel/i, 'noMatch'],
  [/invalid TP\/SL price|^badTriggerPx/i, 'invalidTrigger'],
  [/open ?interest|margin tier limit|^perpMaxPosition/i, 'positionLimit'],
  [/away from the reference price|too far from oracle|^oracle/i, 'priceTooFar'],
  [/never placed, already canceled, or filled/i, 'orderGone'],
  [/too many cumulative requests/i, 'rateLimited'],
  [/too many (open )?orders/i, 'tooManyOrders'],
];

const UNKNOWN_SIGNER = /Wallet \S+ does not exist|Must deposit before/i;

export const reasonFor = (text: string): Refusal => REASONS.find(([pattern]) => pattern.test(text))?.[1] ?? 'other';

export function errorFor(text: string, agent: string): VenueError {
  // An earlier copy of these bytes arrived, and may have run.
  if (/duplicate nonce/i.test(text)) return new UnknownError(text);
  // A wrong signature reads the same but names a random address. That is our fault, and the key is fine.
  const revoked = UNKNOWN_SIGNER.test(text) && text.toLowerCase().includes(agent.toLowerCase());
  return new RefusedError(revoked ? 'keyRevoked' : reasonFor(text), text);
}
