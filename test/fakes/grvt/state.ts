import Big from 'big.js';
import { type Account, createExchange, type Spec } from '../exchange/index.ts';
import type { FakeOptions } from '../venue.ts';

export type Instrument = Spec & { name: string; hash: string; decimals: number; minNotional: string };
export type Key = { subAccountId: string; signer: string; canTrade: boolean; barsOurIp: boolean };
export type State = ReturnType<typeof createState>;
export type Caller = { state: State; account: Account<Instrument>; key: Key };

export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export function refuse(code: number, message: string, status = 400): never {
  throw new Refusal(code, message, status);
}

export const nanos = (time: number) => `${time}000000`;
export const millis = (text = '0') => Number(BigInt(text) / 1_000_000n);
/** The venue writes a whole number with `.0`. */
export const show = (value: Big.BigSource) =>
  Big(value)
    .round(9)
    .toFixed()
    .replace(/^-?\d+$/, '$&.0');

const perp = (base: string, price: string, tick: string, lot: string, hash: string, decimals = 9): Instrument => ({
  ...{ symbol: base, base, kind: 'perp', price, tick, lot },
  ...{ name: `${base}_USDT_Perp`, hash, decimals, minNotional: base === 'BTC' ? '100' : '5' },
});

export function createState({ clock = Date.now, network = 'testnet' }: FakeOptions) {
  const instruments = [
    perp('BTC', '97450', '0.1', '0.001', '0x030501'),
    perp('ETH', '3500', '0.01', '0.01', '0x030401'),
    perp('KPEPE', '0.012', '0.000001', '100', '0x030d01', 3),
    perp('KAITO', '1.5', '0.0001', '1', '0x032901', 6),
  ];
  const exchange = createExchange(instruments, { clock, takerFee: '0.00055', makerFee: '0.00027' });
  return {
    clock,
    chainId: network === 'mainnet' ? 325 : 326,
    exchange,
    /** By API key. */
    keys: new Map<string, Key>(),
    /** By cookie. */
    sessions: new Map<string, { apiKey: string; accountId: string; until: number }>(),
    /** The hash of every order so far. */
    seen: new Set<string>(),
    listingOf: (name: string) =>
      exchange.listings.find((each) => each.name === name) ?? refuse(2061, 'Unsupported Instrument Requested'),
  };
}

/** Newest first, from a list that is oldest first. */
export function page<T>(rows: T[], { limit = 500, cursor = '' }) {
  if (limit > 1000) refuse(1003, 'Request could not be processed due to malformed syntax');
  const end = Number(cursor) + limit;
  return { result: rows.toReversed().slice(Number(cursor), end), next: end < rows.length ? String(end) : '' };
}
