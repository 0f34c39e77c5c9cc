import type { Decimal } from '../lib/decimal.ts';
import type { JsonObject } from '../lib/json.ts';
import type { Access } from './account.ts';
import type { Lot, PricedLot } from './action.ts';
import type { Market } from './market.ts';

export interface OptionTicker {
  marketId: string;
  mark: Decimal;
  /** The price of the coin that it is written on. */
  underlying: Decimal;
  bid?: Decimal;
  ask?: Decimal;
  /** Implied by the mark, as a share a year: 0.45 is 45%. */
  volatility?: Decimal;
  delta?: Decimal;
}

export interface Options {
  /** Cheapest for one coin and one expiry. An option without a price is left out. */
  tickers(markets: Market[]): Promise<OptionTicker[]>;
}

/** A question to the venue's makers. It binds nobody, and lapses by itself. */
export interface QuoteRequest {
  id: string;
  lots: Lot[];
  validUntil: number;
  /** It was made just now, so no maker has had time to answer. */
  isNew: boolean;
  context: JsonObject;
}

/** A maker's prices for exactly the lots that were asked for, to be taken whole or not at all. */
export interface Quote {
  lots: PricedLot[];
  /** Estimated, in dollars for the whole trade. */
  fee: Decimal;
  maxFee: Decimal;
  /** Handed back in `QuoteAction.context`. */
  context: JsonObject;
}

/** A venue that has this signs a `QuoteAction`. */
export interface Rfq {
  /** Gives the request that is already open for these lots, if there is one, so it is safe to repeat. */
  request(access: Access, lots: Lot[]): Promise<QuoteRequest>;
  /** The cheapest quote so far. */
  best(access: Access, request: QuoteRequest): Promise<Quote | undefined>;
}

export interface Subaccount {
  id: string;
  /** The coins whose markets it can trade. */
  coins: string[];
  equity: Decimal;
  /** Dollars that can leave it now. */
  movable: Decimal;
}

export interface SubaccountList {
  subaccounts: Subaccount[];
  /** The dollar coin that moves between them. */
  asset: string;
  /** Handed back in `TransferAction.context`, as the signer's proof that both ends are the owner's. */
  context: JsonObject;
}

/** A venue that has this signs a `TransferAction`. */
export interface Subaccounts {
  /** Whether the user gave this key that power at linking. */
  mayTransfer(access: Access): boolean;
  /** What the venue lists under `Access.owner`. */
  list(access: Access): Promise<SubaccountList>;
}
