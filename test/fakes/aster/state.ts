import { createExchange, type Spec } from '../exchange/index.ts';
import type { FakeOptions } from '../venue.ts';

export type Market = Spec & { name: string; band: number; fundingHours: number };
export type Agent = { owner: string; expired: number; canPerpTrade: boolean; canWithdraw: boolean };
export type Query = Record<string, string>;
export type State = ReturnType<typeof createState>;

export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(code: number, message: string): never {
  throw new Refusal(code, message);
}

/** Ids go out as bare numbers that a double cannot hold. */
const FIRST_ID = 2n ** 60n;
export const wireId = (id: number) => `#${FIRST_ID + BigInt(id)}`;
export const ownId = (text: string) => Number(BigInt(text) - FIRST_ID);
export const toText = (answer: unknown) => JSON.stringify(answer).replace(/"#(\d+)"/g, '$1');

const perp = (base: string, price: string, tick: string, lot: string, band: number, fundingHours: number): Market => ({
  ...{ base, price, tick, lot, band, fundingHours },
  ...{ kind: 'perp', symbol: base, name: `${base}USDT` },
});

export function createState({ clock = Date.now, network = 'testnet' }: FakeOptions) {
  const markets = [
    perp('BTC', '97450', '0.1', '0.001', 0.02, 8),
    perp('ETH', '3500', '0.1', '0.001', 0.02, 8),
    perp('1000PEPE', '0.0123', '0.000001', '1', 0.03, 4),
  ];
  return {
    clock,
    chainId: network === 'mainnet' ? 1666 : 714,
    exchange: createExchange(markets, { clock, takerFee: '0.0004', makerFee: '0.0002' }),
    /** By address, as are the nonces. */
    agents: new Map<string, Agent>(),
    nonces: new Map<string, number[]>(),
    /** Owners in Hedge Mode. */
    hedged: new Set<string>(),
  };
}

export const listingOf = ({ exchange }: State, { symbol }: Query) =>
  exchange.listings.find(({ name }) => name === symbol) ?? refuse(-1121, 'Invalid symbol.');
