import Big from 'big.js';
import type { Executed } from '../venue.ts';

export type Level = { px: Big; sz: Big };

export type Dex = { name: string; token: string };
export const MAIN: Dex = { name: '', token: 'USDC' };

export interface Listing {
  dex: Dex;
  coin: string;
  symbol: string;
  asset: number;
  szDecimals: number;
  /** Perps only. */
  maxLeverage?: number;
  onlyIsolated?: boolean;
  isDelisted?: boolean;
  growthMode?: 'enabled';
  /** Spot only: the base token. */
  token?: string;
  mark: Big;
  prevDay: Big;
  funding: string;
  bids: Level[];
  asks: Level[];
  /** Every mark so far, from which candles are made. */
  history: { time: number; px: Big }[];
  tape: object[];
}

export interface Order {
  oid: number;
  cloid?: string;
  listing: Listing;
  isBuy: boolean;
  px: Big;
  /** What is left. */
  sz: Big;
  origSz: Big;
  reduceOnly: boolean;
  tif?: string;
  trigger?: { px: Big; tpsl: 'tp' | 'sl'; isMarket: boolean };
  isPositionTpsl: boolean;
  status: string;
  timestamp: number;
  statusTimestamp: number;
  record?: Executed;
}

export interface User {
  address: string;
  /** One pool of USDC for perps and spot, or one each. */
  unified: boolean;
  /** By dex. */
  perpCash: Map<string, Big>;
  tokens: Map<string, Big>;
  positions: Map<Listing, { szi: Big; entryPx: Big }>;
  leverage: Map<Listing, { type: 'cross' | 'isolated'; value: number }>;
  /** By oid. */
  orders: Map<number, Order>;
  open: Set<Order>;
  fills: { time: number; [field: string]: unknown }[];
  ledger: { time: number; hash: string; delta: object }[];
}

export interface State {
  clock: () => number;
  network: 'mainnet' | 'testnet';
  /** In the order of `perpDexs`. */
  dexes: Dex[];
  listings: Listing[];
  users: Map<string, User>;
  /** By the agent's address. */
  agents: Map<string, { owner: string; name: string; validUntil: number }>;
  usedAgents: Set<string>;
  /** Each signer's highest hundred, ascending. */
  nonces: Map<string, number[]>;
  executed: Executed[];
  /** For orders and trades. Real ones are above 2^32. */
  lastId: number;
}

/** The venue says no, inside HTTP 200. */
export class Refused extends Error {}

export const ZERO = Big(0);
export const TOKEN_INDEXES: Record<string, number> = { USDC: 0, HYPE: 150, UBTC: 197, USDE: 235 };

/** The venue writes a whole number with `.0`. */
export const show = (value: Big): string =>
  value
    .round(8)
    .toFixed()
    .replace(/^-?\d+$/, '$&.0');

function list(coin: string, asset: number, szDecimals: number, price: string, more: Partial<Listing>): Listing {
  const mark = Big(price);
  const listing = { coin, symbol: coin, asset, szDecimals, mark, prevDay: mark.times('0.98'), funding: '0.0000125' };
  const whole = { ...listing, dex: MAIN, bids: [], asks: [], history: [{ time: 0, px: mark }], tape: [], ...more };
  return Object.assign(whole, bookAround(whole, mark));
}

export function createState(clock: () => number, network: State['network']): State {
  const listings = [
    list('BTC', 0, 5, '97450', { maxLeverage: 40 }),
    list('ETH', 1, 4, '3500', { maxLeverage: 25 }),
    list('MATIC', 2, 1, '0.4', { maxLeverage: 20, isDelisted: true }),
    list('SOL', 3, 2, '150', { maxLeverage: 20 }),
    list('kPEPE', 4, 0, '0.012', { maxLeverage: 10 }),
    list('HYPE', 5, 2, '25', { maxLeverage: 10, onlyIsolated: true }),
    list('@107', 10_107, 2, '25', { symbol: 'HYPE/USDC', token: 'HYPE' }),
    list('@142', 10_142, 5, '97450', { symbol: 'BTC/USDC', token: 'UBTC' }),
  ];
  const empty = { users: new Map(), agents: new Map(), usedAgents: new Set<string>(), nonces: new Map(), executed: [] };
  return { clock, network, dexes: [MAIN], listings, ...empty, lastId: 41_000_000_000 };
}

export function addDexes(state: State) {
  const [xyz, para, hyna] = [
    { name: 'xyz', token: 'USDC' },
    { name: 'para', token: 'USDC' },
    { name: 'hyna', token: 'USDE' },
  ];
  state.dexes.push(xyz, para, hyna);
  state.listings.push(
    list('xyz:GONE', 110_000, 2, '10', { dex: xyz, maxLeverage: 10, isDelisted: true }),
    list('xyz:TSLA', 110_001, 3, '400', { dex: xyz, maxLeverage: 10, onlyIsolated: true, growthMode: 'enabled' }),
    list('para:OIL', 120_000, 2, '70', { dex: para, maxLeverage: 10 }),
    list('hyna:BTC', 130_000, 5, '97450', { dex: hyna, maxLeverage: 40 }),
  );
}

export function newUser(address: string): User {
  const maps = { tokens: new Map(), positions: new Map(), leverage: new Map(), orders: new Map() };
  return { address, unified: true, perpCash: new Map(), ...maps, open: new Set(), fills: [], ledger: [] };
}

/** The decimals that a price of this size may have. */
export function priceDecimals({ token, szDecimals }: Pick<Listing, 'token' | 'szDecimals'>, price: Big): number {
  return Math.max(0, Math.min((token ? 8 : 6) - szDecimals, 4 - price.e));
}

/** Twenty levels a side, a tick apart and worth about $250,000 each. */
export function bookAround(listing: Pick<Listing, 'token' | 'szDecimals'>, price: Big) {
  const decimals = priceDecimals(listing, price);
  const tick = Big(10).pow(-decimals);
  const sz = Big(250_000).div(price).round(listing.szDecimals, Big.roundUp);
  const level = (steps: number): Level => {
    const px = price.round(decimals).plus(tick.times(steps));
    return { px: px.round(priceDecimals(listing, px), Big.roundUp), sz };
  };
  const depths = [...Array(20).keys()];
  return { bids: depths.map((depth) => level(-1 - depth)).filter(({ px }) => px.gt(0)), asks: depths.map(level) };
}
