import Big from 'big.js';
import type { Executed } from '../venue.ts';

export const ZERO = Big(0);
export type Side = 'buy' | 'sell';
export type Level = { price: Big; size: Big };

/** A market. A venue's fake adds its own ids and rules as further fields. */
export interface Spec {
  /** As traders see it: `BTC`, `BTC/USDC`. */
  symbol: string;
  base: string;
  /** Spot trades move balances. Any other kind is a position. */
  kind: 'perp' | 'spot' | 'option';
  price: string;
  tick: string;
  lot: string;
}

export type Listing<S extends Spec = Spec> = S & {
  mark: Big;
  bids: Level[];
  asks: Level[];
  /** Every price that it has had, for candles. */
  history: { time: number; price: Big }[];
  tape: Pick<Fill, 'id' | 'time' | 'side' | 'price' | 'size' | 'liquidation'>[];
};

export interface NewOrder<S extends Spec = Spec> {
  listing: Listing<S>;
  signer: string;
  side: Side;
  size: Big;
  price: Big;
  timeInForce: 'gtc' | 'ioc' | 'postOnly';
  reduceOnly?: boolean;
  trigger?: { kind: 'tp' | 'sl'; price: Big };
  clientId?: string;
  /** Whatever the venue echoes back: a nonce, a digest, an expiry. */
  extra?: Record<string, unknown>;
}

/** Why an order ended without filling. Each venue has its own words for these. */
export type Ending = 'cancelled' | 'unmatched' | 'wouldCross' | 'nothingToReduce';

export interface Order<S extends Spec = Spec> extends NewOrder<S> {
  id: number;
  status: 'open' | 'untriggered' | 'filled' | Ending;
  filled: Big;
  /** The sum of price times size over its fills. */
  filledValue: Big;
  fee: Big;
  createdAt: number;
  updatedAt: number;
  record: Executed;
}

export interface Fill<S extends Spec = Spec> {
  id: number;
  order: Order<S>;
  time: number;
  side: Side;
  price: Big;
  size: Big;
  /** In dollars. */
  fee: Big;
  realizedPnl: Big;
  maker: boolean;
  liquidation?: boolean;
}

export interface Account<S extends Spec = Spec> {
  owner: string;
  /** Dollars, which both spot and positions draw on. */
  cash: Big;
  /** By `Spec.base`. */
  coins: Map<string, Big>;
  positions: Map<Listing<S>, { size: Big; entryPrice: Big }>;
  leverage: Map<Listing<S>, number>;
  orders: Order<S>[];
  fills: Fill<S>[];
  transfers: { time: number; amount: Big }[];
}

const total = (values: Big[]) => values.reduce((sum, value) => sum.plus(value), ZERO);

export const isLive = ({ status }: Order) => status === 'open' || status === 'untriggered';
export const sizeIn = (account: Account, listing: Listing) => account.positions.get(listing)?.size ?? ZERO;
export const leverageIn = (account: Account, listing: Listing) => account.leverage.get(listing) ?? 10;

export const unrealizedPnl = (account: Account, listing: Listing) =>
  listing.mark.minus(account.positions.get(listing)?.entryPrice ?? 0).times(sizeIn(account, listing));

export const marginFor = (account: Account, listing: Listing, size: Big) =>
  size.abs().times(listing.mark).div(leverageIn(account, listing));

export const equity = (account: Account) =>
  account.cash.plus(total([...account.positions.keys()].map((listing) => unrealizedPnl(account, listing))));

export const freeMargin = (account: Account) =>
  equity(account).minus(total([...account.positions].map(([listing, { size }]) => marginFor(account, listing, size))));

/** How much of the position an order on this side would close. */
export function reducible(account: Account, { listing, side }: Pick<NewOrder, 'listing' | 'side'>): Big {
  const size = sizeIn(account, listing);
  return (side === 'buy' ? size.lt(0) : size.gt(0)) ? size.abs() : ZERO;
}

/** A sell stop and a buy take-profit fire below their price, and the other two above. */
export function isTriggered({ trigger, side, listing }: NewOrder): boolean {
  if (!trigger) return false;
  return (side === 'buy') === (trigger.kind === 'tp')
    ? listing.mark.lte(trigger.price)
    : listing.mark.gte(trigger.price);
}

/** What is wrong with an order on any venue. The venue's fake puts it in its own words. */
export function faultOf(account: Account, order: NewOrder): 'tick' | 'lot' | 'trigger' | 'funds' | undefined {
  const { listing, side, size, price, trigger } = order;
  if ([price, trigger?.price ?? price].some((each) => each.lte(0) || !each.mod(listing.tick).eq(0))) return 'tick';
  if (size.lte(0) || !size.mod(listing.lot).eq(0)) return 'lot';
  if (trigger) return isTriggered(order) ? 'trigger' : undefined;
  if (listing.kind === 'spot') {
    const short =
      side === 'buy' ? freeMargin(account).lt(size.times(price)) : size.gt(account.coins.get(listing.base) ?? 0);
    return short ? 'funds' : undefined;
  }
  const opened = order.reduceOnly ? ZERO : size.minus(reducible(account, order));
  return opened.gt(0) && marginFor(account, listing, opened).gt(freeMargin(account)) ? 'funds' : undefined;
}
