import type { FakeServer } from './server.ts';

export interface FakeOptions {
  /** Give it the bot's clock if the test moves that: deadlines and expiry go by the venue's time. */
  clock?: () => number;
  /** Testnet by default. */
  network?: 'mainnet' | 'testnet';
}

/** An action that the venue accepted and ran. Refused and repeated ones are not listed. */
export interface Executed {
  /** In lower case, as is `signer`, which is recovered from the signature. */
  owner: string;
  signer: string;
  type: 'order' | 'trigger' | 'cancel' | 'leverage';
  /** As traders see it: `BTC`, `kPEPE`, `BTC/USDC`. */
  market: string;
  side?: 'buy' | 'sell';
  size?: string;
  /** The limit that was signed. */
  price?: string;
  reduceOnly?: boolean;
  /** What has traded so far. It grows when a resting order or a trigger fills. */
  filled?: string;
  triggerPrice?: string;
  leverage?: number;
  /** The order that it placed or cancelled. */
  orderId?: string;
  clientId?: string;
}

export type FakeLevel = [price: string, size: string];

/** The controls that every venue's fake has, so that one suite can drive them all. */
export interface FakeVenue extends FakeServer {
  executed: Executed[];
  /** Deposits dollars, 10,000 by default, that both perps and spot can use. */
  fund(owner: string, dollars?: string): void;
  /**
   * Moves the mark and the best ask of each market of this coin to `price`, with the best bid a tick below.
   * It fills resting orders and fires triggers.
   */
  setPrice(base: string, price: string | number): void;
  /** Replaces one market's book until the next `setPrice`. Every order meets the whole book afresh. */
  setBook(market: string, book: { bids: FakeLevel[]; asks: FakeLevel[] }): void;
  /** The signed size of a position, or a spot holding; `'0'` if there is none. */
  position(owner: string, market: string): string;
  /** Removes a key, as its owner would on the venue's site. */
  revoke(signer: string): void;
}

export type StartFakeVenue = (options?: FakeOptions) => Promise<FakeVenue>;
