import Big from 'big.js';
import { type Decimal, sum } from '../lib/decimal.ts';
import type { JsonObject } from '../lib/json.ts';
import type { Refusal } from './errors.ts';
import type { Market, Side } from './market.ts';

interface OnMarket {
  market: Market;
  /** From `Terms.context`, read when the card was made. A `restsUntil` in it is the lapse that will be signed. */
  context?: JsonObject;
}

export type TimeInForce = 'gtc' | 'ioc' | 'postOnly';

/** Always a limit order: a market order is an `ioc` at the card's worst price. */
export interface OrderAction extends OnMarket {
  type: 'order';
  side: Side;
  size: Decimal;
  price: Decimal;
  timeInForce: TimeInForce;
  /**
   * An `ioc` that trades whole or not at all. At `market`, the price bounds the average and not each match.
   * Only a venue that declares `fillOrKill` is ever handed one.
   */
  fillOrKill?: 'limit' | 'market';
  reduceOnly: boolean;
}

/** A reduce-only take-profit or stop-loss that lives on the venue. */
export interface TriggerAction extends OnMarket {
  type: 'trigger';
  kind: 'tp' | 'sl';
  side: Side;
  size: Decimal;
  triggerPrice: Decimal;
  /** The worst price once it has fired. */
  price: Decimal;
}

export interface CancelAction extends OnMarket {
  type: 'cancel';
  orderId: string;
  isTrigger: boolean;
  /** For the card. It is not signed. */
  shown?: { side: Side; size: Decimal; price: Decimal; kind?: 'tp' | 'sl' };
}

export interface LeverageAction extends OnMarket {
  type: 'leverage';
  leverage: number;
}

/** The closed list of what a key is ever asked to sign. None of it sends funds to another address. */
export type Action = OrderAction | TriggerAction | CancelAction | LeverageAction;

/** One part of a trade in several markets. */
export interface Lot {
  market: Market;
  side: Side;
  size: Decimal;
}

export type PricedLot = Lot & { price: Decimal };

/** What the trader pays for the lots, before fees. Negative when they are paid. */
export const costOf = (lots: PricedLot[]): Big =>
  sum(
    lots.map(({ side, size, price }) =>
      Big(size)
        .times(price)
        .times(side === 'buy' ? 1 : -1),
    ),
  );

/** Takes a maker's quote: every lot at its price, or none. */
export interface QuoteAction {
  type: 'quote';
  lots: PricedLot[];
  maxFee: Decimal;
  context: JsonObject;
  /** For the card. It is not signed. */
  shown: { fee: Decimal; costAtMark: Decimal };
}

/** Moves one owner's funds within a venue: between two subaccounts, or out of a market that holds their proceeds. */
export interface TransferAction {
  type: 'transfer';
  from: string;
  to: string;
  asset: string;
  amount: Decimal;
  context: JsonObject;
  /** The filled orders whose proceeds these are. Only `Venue.claims` sets it. */
  claim?: { market: Market; orderIds: string[] };
}

/** Only a venue with the matching capability is ever handed one, so no other adapter has to know of them. */
export type ExtraAction = QuoteAction | TransferAction;
export type AnyAction = Action | ExtraAction;

/** What makes one signature unique. */
export interface Stamp {
  /** 32 hex digits, random, for the venue's client order id. */
  clientId: string;
  /**
   * From Postgres: above the key's last one, and at least the time in milliseconds.
   * After a rehearsal it is instead the key's next transaction nonce.
   */
  nonce: number;
  now: number;
  /** The rehearsal's. */
  plan?: JsonObject;
  /** How many transactions were signed with this nonce before. One of them may still wait to be mined. */
  tries?: number;
}

/** What a venue that takes transactions has to learn from the chain before one can be signed. */
export interface Rehearsal {
  /** How many of the key's transactions are mined. */
  count: number;
  plan: JsonObject;
}

export interface Signed {
  /** The exact bytes to send, and whatever else `send` and `lookUp` need. Holds no lasting credential. */
  payload: string;
  /** The time after which the bytes are not to be sent. Where it can, the venue enforces this too. */
  deadline: number;
}

/** A signed action as it was stored. */
export interface Submission<A extends AnyAction = Action> extends Signed {
  action: A;
  clientId: string;
  signedAt: number;
}

/** What the venue did with an action. */
export interface Result {
  /** `open`: it rests on the book, perhaps partly filled, or awaits its trigger. `closed`: nothing more will happen. */
  status: 'open' | 'closed';
  orderId?: string;
  /** Absent when nothing has traded. */
  filled?: { size: Decimal; price: Decimal; fee?: Decimal };
}

/** A refusal that the venue has on record. */
export interface Rejection {
  status: 'rejected';
  reason: Refusal;
  detail: string;
}
