import type { Decimal } from '../lib/decimal.ts';
import type { Clock } from '../lib/time.ts';
import type { Access, Account, Fill, OpenOrder, Position, Signer, Terms, Transfer } from './account.ts';
import type {
  Action,
  AnyAction,
  OrderAction,
  Rehearsal,
  Rejection,
  Result,
  Signed,
  Stamp,
  Submission,
  TransferAction,
} from './action.ts';
import type { Options, Rfq, Subaccounts } from './extras.ts';
import type { Fx } from './fx.ts';
import type { Http } from './http.ts';
import type { Linking } from './link.ts';
import type { Book, Candle, Interval, Market, Ticker, Trade } from './market.ts';
import type { WalletSigning } from './wallet.ts';

export type Network = 'mainnet' | 'testnet';

/** What anyone can read. */
export interface MarketData {
  /** Tradable markets only. Callers use `Venues.markets`, which caches this. */
  markets(): Promise<Market[]>;
  book(market: Market): Promise<Book>;
  /** In as few calls as the venue allows. A market without a price is left out. */
  prices(markets: Market[]): Promise<Ticker[]>;
  /** Oldest first, from `since` until now. */
  candles?(market: Market, interval: Interval, since: number): Promise<Candle[]>;
  /** The latest few: a sample, not the whole tape. */
  trades?(market: Market): Promise<Trade[]>;
  /** The positions of any address, where those are public. */
  positionsOf?(address: string): Promise<Position[]>;
}

/** One trading venue. A call that fails throws a `VenueError`, or a read a `Problem` that the user can mend. */
export interface Venue<A extends AnyAction = Action> extends MarketData {
  account(access: Access): Promise<Account>;
  terms(access: Access, market: Market): Promise<Terms>;
  openOrders(access: Access): Promise<OpenOrder[]>;
  /** Oldest first, from `since` inclusive, as far as the venue remembers. */
  fills(access: Access, since: number): Promise<Fill[]>;
  /** How many of an account's latest fills it hands out, where that is known. */
  fillsKept?: number;
  transfers?(access: Access, since: number): Promise<Transfer[]>;

  /** The kinds of action that it takes. */
  actions: readonly AnyAction['type'][];
  /** The same bytes sent again can never execute a second time. */
  dedupes: boolean;
  /** A key's nonces must arrive in order, so it sends one action at a time. */
  serial?: boolean;
  /** Only where actions are transactions: simulates one just before it is signed, and throws if it would fail. */
  rehearse?(action: A, access: Access): Promise<Rehearsal>;
  /** Does no I/O. */
  sign(action: A, signer: Signer, stamp: Stamp): Promise<Signed>;
  /** `pending`: the venue took it but has not said what came of it. */
  send(submission: Submission<A>, access: Access): Promise<Result | 'pending'>;
  /**
   * `absent` needs proof that it never ran and never will; short of that it is `pending`.
   * An action that the venue recorded as rejected is returned as its refusal, since a thrown one is about the look-up.
   */
  lookUp(submission: Submission<A>, access: Access): Promise<Result | Rejection | 'pending' | 'absent'>;

  /** It takes reduce-only on no order that could rest on the book. */
  reduceOnlyNeverRests?: boolean;
  /** It takes orders that trade whole or not at all. */
  fillOrKill?: boolean;
  lacksPostOnly?: boolean;
  /** An order's fee in dollars, where that is not just a share of its value. Does no I/O. */
  estimateFee?(order: OrderAction, role: 'maker' | 'taker'): Decimal;

  /** Only where the proceeds of a fill wait until they are claimed: what is due now. */
  claims?(access: Access): Promise<TransferAction[]>;
  options?: Options;
  rfq?: Rfq;
  subaccounts?: Subaccounts;
  fx?: Fx;
  wallet?: WalletSigning;

  /** Absent on paper, which needs no key. */
  link?: Linking;
  /** Only on paper. */
  simulation?: {
    /** Fills resting orders, fires triggers and liquidates. The tick calls it. */
    advance(): Promise<void>;
    reset(access: Access): Promise<void>;
    /** The prices are made up as well. */
    madeUpPrices: boolean;
  };
}

/** All that an adapter gets from outside. */
export interface VenueContext {
  network: Network;
  clock: Clock;
  http: Http;
  /** The operator's `<VENUE>_API_URL`, which replaces the network's address. */
  apiUrl?: string;
  /** The venue's own `<VENUE>_<NAME>` settings, by `<NAME>`. */
  settings: Record<string, string>;
  /** This venue's market list, from the cache. */
  markets(): Promise<Market[]>;
}

/** Documents that outlive the process, for the paper venue's accounts. */
export interface Ledger<T> {
  read(owner: string): Promise<T | undefined>;
  /** Atomic across instances. `change` is pure and may run more than once. `watched` says whether the tick needs it. */
  update<R>(owner: string, change: (current: T | undefined) => { next: T; watched: boolean; result: R }): Promise<R>;
  watched(): AsyncIterable<{ owner: string; document: T }>;
}

/** What is known of a venue before its adapter is loaded. */
export interface VenueEntry {
  name: string;
  /** The venue's request budget for one IP address. */
  weightPerMinute: number;
  /** Further settings, each read from `<VENUE>_<NAME>`. */
  settings?: Record<string, 'url' | 'text' | 'secret'>;
  /** Off unless `VENUES` names it. */
  optIn?: boolean;
  load(): Promise<{ createVenue(context: VenueContext): Venue }>;
}
