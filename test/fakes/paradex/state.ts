import { keccak, pedersen, Signature, verify } from '@scure/starknet';
import { createExchange } from '../exchange/index.ts';
import type { FakeOptions } from '../venue.ts';

export class Refusal extends Error {
  constructor(
    readonly code: string,
    readonly status = 400,
  ) {
    super(code.toLowerCase().replaceAll('_', ' '));
  }
}

export function refuse(code: string, status?: number): never {
  throw new Refusal(code, status);
}

const perp = (base: string, price: string, tick: string, lot: string) =>
  ({ symbol: base, base, name: `${base}-USD-PERP`, kind: 'perp', price, tick, lot }) as const;

export type State = ReturnType<typeof createState>;

export function createState({ clock = Date.now, network = 'testnet' }: FakeOptions) {
  const specs = [
    perp('BTC', '97450', '0.1', '0.00001'),
    perp('ETH', '3500', '0.01', '0.0001'),
    perp('kPEPE', '0.012', '0.000001', '1'),
  ];
  const exchange = createExchange(specs, { clock, takerFee: '0.00045', makerFee: '0.00003' });
  return {
    clock,
    exchange,
    chainId: network === 'mainnet' ? 'PRIVATE_SN_PARACLEAR_MAINNET' : 'PRIVATE_SN_POTC_SEPOLIA',
    /** Accounts by public key. */
    subkeys: new Map<string, string>(),
    /** Public keys by account. */
    mainKeys: new Map<string, string>(),
    tokens: new Map<string, { owner: string; signer: string; until: number }>(),
    /** Orders that the risk check threw out after they were queued, by account. */
    thrownOut: [] as { owner: string; row: Record<string, unknown> }[],
    quirks: { onboardingFails: false, onboardingForgets: false, holdsQueue: false },
    listingNamed: (name: unknown) => exchange.listings.find((each) => each.name === name) ?? refuse('MARKET_NOT_FOUND'),
  };
}

export const text = (value: string) => [...value].reduce((felt, char) => felt * 256n + BigInt(char.charCodeAt(0)), 0n);
const chain = (items: bigint[]) => [...items, BigInt(items.length)].reduce((a, b) => BigInt(pedersen(a, b)), 0n);
const struct = (type: string, values: bigint[]) => chain([keccak(new TextEncoder().encode(type)), ...values]);

/** A public key is an x coordinate, which two points share. */
export function isSignedBy(state: State, signer: string, owner: string, type: string, values: bigint[], wire: unknown) {
  const [, r, s] = /^\["(\d+)","(\d+)"\]$/.exec(String(wire)) ?? [];
  if (!r) return false;
  const domain = struct('StarkNetDomain(name:felt,chainId:felt,version:felt)', [
    text('Paradex'),
    text(state.chainId),
    1n,
  ]);
  const hash = chain([text('StarkNet Message'), domain, BigInt(owner), struct(type, values)]).toString(16);
  const x = signer.slice(2).padStart(64, '0');
  return ['02', '03'].some((parity) => verify(new Signature(BigInt(r), BigInt(s)), hash, parity + x));
}
