import { isDeepStrictEqual } from 'node:util';
import { type Clock, SECOND } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import type { Action, Submission } from '../action.ts';
import { NotSentError, RefusedError, UnknownError } from '../errors.ts';
import type { Book, Market } from '../market.ts';
import type { Ledger, MarketData, Venue } from '../venue.ts';
import { isTradable } from './actions.ts';
import { advanceAccount } from './advance.ts';
import { BOUNDS, type PaperAccount, positionsOf } from './document.ts';
import { leverageOn } from './margin.ts';
import { type Quotes, toQuotes } from './quotes.ts';
import { decide, type Outcome, recall } from './receipts.ts';
import { restart, statement } from './statement.ts';
import { createStore } from './store.ts';

export type { PaperAccount };

const SEND_WITHIN = 15 * SECOND;
const NO_QUOTES: Quotes = new Map();

export interface PaperOptions {
  source: MarketData;
  ledger: Ledger<PaperAccount>;
  clock: Clock;
  /** The market list, from the cache. */
  markets(): Promise<Market[]>;
  madeUpPrices: boolean;
}

function noPrices(cause: unknown): never {
  throw new NotSentError('Prices for paper trading could not be read.', { cause });
}

/** A venue with play money, which trades against the books of `source` without moving them. */
export function createPaper({ source, ledger, clock, markets, madeUpPrices }: PaperOptions): Venue {
  const store = createStore(ledger);

  async function listed(items: { marketId: string }[]): Promise<Market[]> {
    const ids = new Set(items.map((item) => item.marketId));
    return ids.size === 0 ? [] : (await markets().catch(noPrices)).filter((market) => ids.has(market.id));
  }

  async function quote(wanted: Market[], books = new Map<string, Book>()): Promise<Quotes> {
    return wanted.length === 0 ? NO_QUOTES : toQuotes(wanted, await source.prices(wanted).catch(noPrices), books);
  }

  async function quotesFor(account: PaperAccount, { type, market }: Action): Promise<Quotes> {
    if (type === 'cancel') return NO_QUOTES;
    const others = await listed(positionsOf(account).filter((position) => position.marketId !== market.id));
    const books = new Map<string, Book>();
    if (type === 'order') books.set(market.id, await source.book(market).catch(noPrices));
    return quote([market, ...others], books);
  }

  async function submit(submission: Submission, { owner }: Access): Promise<Outcome> {
    const account = await store.read(owner);
    const known = recall(account, submission);
    if (known) return known;
    const quotes = await quotesFor(account, submission.action);
    return store.update(owner, (current) => decide(current, submission, { now: clock(), quotes }));
  }

  /** A book or an account that fails holds up no other. The first failure is thrown at the end. */
  async function advance(): Promise<void> {
    const failures: unknown[] = [];
    const note = (error: unknown): number => failures.push(error);
    const accounts = await store.watched();
    const orders = [...accounts.values()].flatMap((account) => account.orders);
    const positions = [...accounts.values()].flatMap(positionsOf);

    const quotedAt = clock();
    const books = new Map<string, Book>();
    const readBook = async (market: Market) => books.set(market.id, await source.book(market).catch(noPrices));
    await Promise.all((await listed(orders)).map((market) => readBook(market).catch(note)));
    const quotes = await quote(await listed([...orders, ...positions]), books);

    const step = (account: PaperAccount): PaperAccount => advanceAccount(account, { now: clock(), quotes }, quotedAt);
    async function advanceOne(owner: string, seen: PaperAccount): Promise<void> {
      if (isDeepStrictEqual(step(seen), seen)) return;
      await store.update(owner, (current) => ({ next: step(current), result: undefined }));
    }
    for (const [owner, seen] of accounts) await advanceOne(owner, seen).catch(note);
    if (failures.length > 0) throw failures[0];
  }

  async function reset({ owner }: Access): Promise<void> {
    const quotes = await quote(await listed((await store.read(owner)).holdings));
    await store.update(owner, (current) => ({ next: restart(current, { now: clock(), quotes }), result: undefined }));
  }

  return {
    markets: async () => (await source.markets()).filter(isTradable),
    book: (market) => source.book(market),
    prices: (wanted) => source.prices(wanted),
    candles: source.candles?.bind(source),
    trades: source.trades?.bind(source),

    async account({ owner }) {
      const account = await store.read(owner);
      return statement(account, await quote(await listed(positionsOf(account))));
    },
    terms: async ({ owner }, market) =>
      market.kind === 'perp' ? { leverage: leverageOn(await store.read(owner), market) } : {},
    openOrders: async ({ owner }) => (await store.read(owner)).orders.map(({ placedAt, spotFee, ...order }) => order),
    fills: async ({ owner }, since) => (await store.read(owner)).fills.filter(({ time }) => time >= since),
    fillsKept: BOUNDS.fills,
    transfers: async ({ owner }, since) => (await store.read(owner)).transfers.filter(({ time }) => time >= since),

    actions: ['order', 'trigger', 'cancel', 'leverage'],
    dedupes: true,
    // There is no key and no wire: `send` works from the stored action.
    sign: async (_action, _signer, { clientId, now }) => ({ payload: clientId, deadline: now + SEND_WITHIN }),

    async send(submission, access) {
      const outcome = await submit(submission, access);
      if (outcome.status === 'rejected') throw new RefusedError(outcome.reason, outcome.detail);
      if (outcome.status === 'expired') throw new RefusedError('other', 'The action arrived after its deadline.');
      if (outcome.status === 'forgotten') throw new UnknownError('The action is older than the account’s records.');
      return outcome;
    },

    async lookUp(submission, { owner }) {
      const now = clock();
      const outcome =
        now > submission.deadline
          ? await store.update(owner, (current) => decide(current, submission, { now, quotes: NO_QUOTES }))
          : recall(await store.read(owner), submission);
      if (!outcome || outcome.status === 'forgotten') return 'pending';
      return outcome.status === 'expired' ? 'absent' : outcome;
    },

    simulation: { advance, reset, madeUpPrices },
  };
}
