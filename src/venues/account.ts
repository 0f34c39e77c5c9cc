import type { Decimal } from '../lib/decimal.ts';
import type { JsonObject } from '../lib/json.ts';
import type { Side } from './market.ts';

/** What it takes to read an account. It cannot sign. */
export interface Access {
  /** The user's main wallet or account, in lower case. */
  owner: string;
  /** The address or public key of our delegated key. */
  signer: string;
  /** Public facts that the venue's link step recorded: an account index, a key's name. */
  profile: JsonObject;
  /** A credential for private reads, on venues that want one. */
  readSecret?: string;
  /** When the key lapses at the venue. */
  expiresAt?: number;
}

/** An opened key. It exists only while something is being signed. */
export interface Signer extends Access {
  secret: string;
}

export interface Position {
  marketId: string;
  /** Negative for a short, never zero. */
  size: Decimal;
  entryPrice: Decimal;
  markPrice: Decimal;
  unrealizedPnl: Decimal;
  liquidationPrice?: Decimal;
  leverage?: number;
  /** Handed back in `Action.context` when a panic closes it, which reads no `Terms`. */
  context?: JsonObject;
}

export interface Balance {
  /** Named as in `Market.base` and `Market.quote`. */
  asset: string;
  total: Decimal;
  free: Decimal;
}

export interface Account {
  /** Dollars that back positions, unrealised PnL included, plus dollar stablecoins in `balances`, each counted once. */
  equity: Decimal;
  /** Dollars free for new margin. */
  available: Decimal;
  /** Spot holdings. */
  balances: Balance[];
  positions: Position[];
}

/** How an account stands towards one market. */
export interface Terms {
  leverage?: number;
  /** Only the position's own margin backs it. */
  isolated?: boolean;
  /** Free margin for this market, where that differs from the account's. */
  available?: Decimal;
  /** When the venue will drop a resting order or stop that is placed now. */
  restsUntil?: number;
  /** Stored with the card and handed back in `Action.context`, so that signing needs no read. */
  context?: JsonObject;
}

/** How a key that pays for its own transactions stands. Cards find it under `gas` in an action's context. */
export type Gas = {
  coin: string;
  chain: string;
  address: string;
  /** Of one order, roughly. */
  cost: Decimal;
  /** What to send to `address` when it runs short. */
  topUp: Decimal;
  level: 'enough' | 'low' | 'empty';
};

export const gasIn = (context: JsonObject | undefined): Gas | undefined => context?.gas as Gas | undefined;

export interface OpenOrder {
  id: string;
  marketId: string;
  side: Side;
  /** What is left. Zero for a trigger that closes the whole position. */
  size: Decimal;
  price: Decimal;
  reduceOnly: boolean;
  trigger?: { kind: 'tp' | 'sl'; price: Decimal };
  /** Handed back in the `Action.context` of its cancel. */
  context?: JsonObject;
}

export interface Fill {
  /** Unique within the account. */
  id: string;
  orderId: string;
  marketId: string;
  time: number;
  side: Side;
  size: Decimal;
  price: Decimal;
  /** In the quote currency; negative for a rebate. */
  fee: Decimal;
  /** Before fees. */
  realizedPnl?: Decimal;
  liquidation?: boolean;
}

/** Dollars that entered (positive) or left the account other than by trading. */
export interface Transfer {
  time: number;
  amount: Decimal;
}
