import type { Decimal } from '../../lib/decimal.ts';
import type { Fill, OpenOrder, Transfer } from '../account.ts';
import type { Rejection, Result } from '../action.ts';

export const CURRENCY = 'USDC';
export const STARTING_CASH = '10000';

/** More orders or holdings are refused; of the rest, the oldest are dropped. */
export const BOUNDS = { orders: 100, holdings: 300, fills: 500, transfers: 100, receipts: 200 };

/** A perp position, or coins bought on a spot market. */
export interface Holding {
  marketId: string;
  /** The coin's name on spot. Absent on a perp. */
  asset?: string;
  /** Negative for a short, never zero. */
  size: Decimal;
  /** Size times entry price. Unlike an average price, it needs no rounding as the holding grows. */
  cost: Decimal;
  /** Stands in while the market has no price. */
  lastPrice: Decimal;
  fundedAt: number;
}

export interface PaperOrder extends OpenOrder {
  placedAt: number;
  /** Only on spot: the fee rate that a buy sets aside with its price. */
  spotFee?: Decimal;
}

/** What came of one submission. Once written, it is the answer to every repeat. */
export interface Receipt {
  clientId: string;
  deadline: number;
  outcome: Result | Rejection | { status: 'expired' };
}

/** Stored as JSON, and every later release has to open it: a change of shape needs a new `version`. */
export interface PaperAccount {
  version: 1;
  /** Dollars, without unrealised PnL. */
  cash: Decimal;
  holdings: Holding[];
  /** By market id. Set for every perp that has had an order. */
  leverage: Record<string, number>;
  orders: PaperOrder[];
  fills: Fill[];
  transfers: Transfer[];
  receipts: Receipt[];
  /** The latest deadline among dropped receipts. Up to it, a missing receipt proves nothing. */
  forgottenUntil: number;
  /** Orders and fills are numbered from one counter, which outlives a reset. */
  lastId: number;
}

export const startingFunds = (): Pick<PaperAccount, 'cash' | 'holdings' | 'leverage' | 'orders' | 'fills'> => ({
  cash: STARTING_CASH,
  holdings: [],
  leverage: {},
  orders: [],
  fills: [],
});

/** A copy that the engine is free to change. */
export function openAccount(stored: PaperAccount | undefined): PaperAccount {
  if (!stored) return { version: 1, ...startingFunds(), transfers: [], receipts: [], forgottenUntil: 0, lastId: 0 };
  if (stored.version !== 1) throw new Error(`This release cannot open a paper account of version ${stored.version}.`);
  return structuredClone(stored);
}

export function bounded(account: PaperAccount): PaperAccount {
  const dropped = account.receipts.slice(0, -BOUNDS.receipts);
  return {
    ...account,
    fills: account.fills.slice(-BOUNDS.fills),
    transfers: account.transfers.slice(-BOUNDS.transfers),
    receipts: account.receipts.slice(-BOUNDS.receipts),
    forgottenUntil: Math.max(account.forgottenUntil, ...dropped.map((receipt) => receipt.deadline)),
  };
}

export const nextId = (account: PaperAccount): string => String(++account.lastId);

export const holdingIn = (account: PaperAccount, marketId: string): Holding | undefined =>
  account.holdings.find((holding) => holding.marketId === marketId);

export const positionsOf = (account: PaperAccount): Holding[] => account.holdings.filter((holding) => !holding.asset);
export const coinsOf = (account: PaperAccount): Holding[] => account.holdings.filter((holding) => holding.asset);
