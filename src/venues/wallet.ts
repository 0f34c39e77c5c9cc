import type { Access } from './account.ts';
import type { AnyAction } from './action.ts';
import type { SignRequest } from './link.ts';

/**
 * A venue that has this knows no trading key: the owner's wallet signs each order and cancel on the signing page, and
 * `Venue.sign` only puts those signatures into a request.
 */
export interface WalletSigning {
  chainId: number;
  /** How long a new order cannot be cancelled. */
  cancelCooldown: number;
  /** What the wallet has to sign. Does no I/O, and gives the same each time. */
  prompts(action: AnyAction, owner: Access['owner'], clientId: string): SignRequest[];
}

/** The part of `Action.context` that the order path and such a venue both know. */
export type WalletContext = {
  /** In the order of `prompts`, and checked to be the owner's. */
  signatures?: `0x${string}`[];
  /** When the venue's offer lapses, and the card with it. */
  validUntil?: number;
  /** On a cancel: when its order's cooldown ends. */
  cancelFrom?: number;
  /** On a cancel: how many orders the account had open. */
  openOrders?: number;
  /** On a cancel: it goes by the venue's cancel-all, which needs no wallet. */
  sweep?: boolean;
};

export const walletContext = ({ context }: AnyAction): WalletContext => context ?? {};

export const isCoolingDown = (action: AnyAction, now: number): boolean => (walletContext(action).cancelFrom ?? 0) > now;
