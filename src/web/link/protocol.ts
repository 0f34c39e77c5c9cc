import type { SignRequest, WalletCall } from '../../venues/link.ts';

export interface Sending {
  label: string;
  transaction: WalletCall['transaction'];
}

/** The answer to `prepare`, in the user's language. */
export interface Prepared {
  /** Transactions to send first, on a venue that needs any. */
  send?: Sending[];
  sign: SignRequest[];
  copy: { label: string; value: string }[];
  warnings: string[];
}

/** The answer to `complete`. The key is stored, whatever becomes of `send`. */
export interface Completed {
  ok: true;
  send?: Sending[];
}

/** The body of every answer that is not a success. */
export interface Failure {
  error: string;
  /** The name of the input at fault. */
  field?: string;
}

/** Stands in a phrase for a name that only the browser knows. */
export const WALLET_NAME = '%wallet%';

export const PHRASES = [
  'signWith',
  'browserWallet',
  'openWallet',
  'working',
  'rejected',
  'walletBusy',
  'walletFailed',
  'switchChain',
  'offline',
  'required',
  'copy',
  'copied',
  'sign',
  'finish',
  'retry',
  'proceed',
  'mining',
  'reverted',
  'grant',
  'lastStep',
] as const;

/** What the server hands to the page's script. */
export interface Setup {
  api: string;
  method: number;
  needsWallet: boolean;
  chainId?: number;
  /** A draft that is under way, with the values that it was made from. */
  resume?: { prepared: Prepared; options: Record<string, string> };
  phrases: Record<(typeof PHRASES)[number], string>;
}
