import { type Abi, type DecodeEventLogReturnType, decodeEventLog, type Hex } from 'viem';
import { sameAddress, type Token } from './calls.ts';

// The exit page bundles this file.

export type Emitted = { address: Hex; topics: Hex[]; data: Hex };

export const tokensIn = (pairs: { base: Token; quote: Token }[]): Token[] => [
  ...new Map(pairs.flatMap(({ base, quote }) => [quote, base]).map((token) => [token.address, token])).values(),
];

/** The events of `abi` that the contract at `address` emitted, each with its log. */
export function eventsOf<const A extends Abi, L extends Emitted>(
  abi: A,
  address: Hex,
  logs: L[],
): (DecodeEventLogReturnType<A> & { log: L })[] {
  return logs.flatMap((log) => {
    if (!sameAddress(log.address, address)) return [];
    try {
      const event: DecodeEventLogReturnType<A> = decodeEventLog({ abi, data: log.data, topics: log.topics as never });
      return [{ ...event, log }];
    } catch {
      // An event that we have no use for.
      return [];
    }
  });
}
