import { createExchange, type Order, type Spec } from '../exchange/index.ts';

export interface Market extends Spec {
  index: number;
  minSize: string;
  maxLeverage: number;
}

const perp = (index, symbol, price, tick, lot, minSize, maxLeverage): Market => ({
  ...{ kind: 'perp', base: symbol.replace('1000', '') },
  ...{ index, symbol, price, tick, lot, minSize, maxLeverage },
});

const MARKETS = [
  perp(0, 'ETH', '3500', '0.01', '0.0001', '0.005', 50),
  perp(1, 'BTC', '97450', '0.1', '0.00001', '0.0002', 50),
  perp(4, '1000PEPE', '0.012', '0.000001', '1', '500', 10),
  // Its order indexes are above 2^53.
  perp(35, 'LTC', '60', '0.001', '0.001', '0.1', 10),
];

export const NO_KEY = '0'.repeat(80);

export interface Slot {
  key: string;
  /** The next one. */
  nonce: number;
  makerOnly?: boolean;
}

/** One account at the venue. `name` is what the shared exchange and the controls call it. */
export interface Holder {
  index: number;
  address: string;
  name: string;
  slots: Map<number, Slot>;
  isolated: Set<number>;
}

export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuseUnless(condition: unknown, code: number, message: string): asserts condition {
  if (!condition) throw new Refusal(code, message);
}

/** Odd, so that above 2^53 no float can hold it. */
export const orderIndex = ({ listing, id }: Pick<Order<Market>, 'listing' | 'id'>) =>
  (BigInt(listing.index + 1) << 48n) + 2n * BigInt(id) + 1n;

export function createState(clock: () => number, network: 'mainnet' | 'testnet') {
  const exchange = createExchange(MARKETS, { clock, takerFee: '0.0002', makerFee: '0.00002' });
  const holders: Holder[] = [];
  return {
    clock,
    exchange,
    holders,
    chainId: network === 'mainnet' ? 304 : 300,
    transactions: new Map<string, { status: number; event_info: string }>(),
    /** While this is set, accepted transactions wait in it. */
    queue: undefined as (() => void)[] | undefined,
    readOnlyTokens: new Set<string>(),
    /** Strangers' trades, as the venue lists them. */
    tape: [] as Record<string, unknown>[],

    holderAt(index: unknown) {
      const holder = holders.find((each) => String(each.index) === String(index));
      refuseUnless(holder, 21100, 'account not found');
      return holder;
    },
    listingAt(index: unknown) {
      const listing = exchange.listings.find((each) => String(each.index) === String(index));
      refuseUnless(listing, 20001, 'invalid param market');
      return listing;
    },
  };
}

export type State = ReturnType<typeof createState>;
