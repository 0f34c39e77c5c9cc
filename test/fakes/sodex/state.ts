import Big from 'big.js';
import { createExchange, type Fill, type Spec } from '../exchange/index.ts';
import type { FakeOptions } from '../venue.ts';

export type Engine = 'spot' | 'perps';
export type Market = Spec & { id: number; name: string; coin: string };
export type ApiKey = { owner: string; name: string; publicKey: string; expiresAt: number; permissions?: number };
export type State = ReturnType<typeof createState>;

/** Its message is the venue's answer. */
export class Refusal extends Error {}

export function refuse(message: string): never {
  throw new Refusal(message);
}

export const FEES = {
  spot: { takerFee: '0.00065', makerFee: '0.00035' },
  perps: { takerFee: '0.0004', makerFee: '0.00012' },
};

const perp = (id: number, base: string, price: string, tick: string, lot: string): Market => ({
  ...{ id, base, price, tick, lot },
  ...{ kind: 'perp', symbol: base, name: `${base}-USD`, coin: base },
});
const spot = (id: number, base: string, coin: string, price: string, tick: string, lot: string): Market => ({
  ...{ id, base, coin, price, tick, lot },
  ...{ kind: 'spot', symbol: `${base}/USDC`, name: `${coin}_vUSDC` },
});

export function createState({ clock = Date.now, network = 'testnet' }: FakeOptions) {
  const perps = [
    perp(1, 'BTC', '97450', '1', '0.00001'),
    perp(2, 'ETH', '3500', '0.1', '0.0001'),
    perp(4, '1000PEPE', '0.0123', '0.000001', '1'),
  ];
  const spots = [spot(1, 'BTC', 'vBTC', '97450', '1', '0.00001'), spot(4, 'SOSO', 'WSOSO', '0.45', '0.0001', '0.01')];
  return {
    clock,
    chainId: network === 'mainnet' ? 286623 : 138565,
    engines: {
      // Spot fees are taken by `chargeSpotFees`.
      spot: createExchange(spots, { clock, takerFee: '0', makerFee: '0' }),
      perps: createExchange(perps, { clock, ...FEES.perps }),
    },
    accountIds: new Map<string, number>(),
    keys: { spot: [] as ApiKey[], perps: [] as ApiKey[] },
    /** By engine and signing address. */
    nonces: new Map<string, number[]>(),
    isolated: new Set<string>(),
    charged: new WeakSet<Fill>(),
    /** What tests may change. */
    quirks: {
      historyLag: 0,
      /** How far the engines' blocks are behind the clock. */
      blockLag: 0,
      failingReads: 0,
      cancelOnly: [] as string[],
      dropsMaskOn: [] as Engine[],
      skipsKeyOn: [] as Engine[],
      revokesPerEngineOnly: false,
    },
  };
}

/** A buy pays in the coin that it bought, and a sale in USDC. */
export function chargeSpotFees({ engines, charged }: State) {
  for (const account of engines.spot.accounts.values()) {
    for (const fill of account.fills.filter((each) => !charged.has(each))) {
      charged.add(fill);
      const { base } = fill.order.listing;
      const coins = fill.size.times(fill.maker ? FEES.spot.makerFee : FEES.spot.takerFee);
      fill.fee = fill.side === 'buy' ? coins : coins.times(fill.price);
      if (fill.side === 'buy') account.coins.set(base, Big(account.coins.get(base) ?? 0).minus(coins));
      else account.cash = account.cash.minus(fill.fee);
    }
  }
}
