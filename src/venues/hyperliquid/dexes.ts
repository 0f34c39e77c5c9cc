import * as z from 'zod';
import { zDecimal } from '../answer.ts';
import { RefusedError, VenueError } from '../errors.ts';
import type { Market } from '../market.ts';
import type { Api } from './api.ts';
import { type Dex, PerpMeta, readMarkets } from './markets.ts';
import { dexOf } from './names.ts';

const PerpDexs = z.array(z.object({ name: z.string(), deployerFeeScale: zDecimal.nullish() }).nullable());

/** The dexes whose markets are not on offer, but where an account may hold something. */
const Others = z.object({ names: z.array(z.string()), unconfirmed: z.boolean() });
type Others = z.infer<typeof Others>;

interface DexList {
  offered: Dex[];
  others: Others;
}

const DEFAULT_DEXES = 'xyz,hyna';
/** Each costs a call. Mainnet has fewer, while anyone can add one to testnet. */
const MOST_SURVEYED = 16;

const isOverBudget = (error: unknown): boolean => error instanceof RefusedError && error.reason === 'rateLimited';

/** The operator's `HYPERLIQUID_DEXES`. */
export const namedDexes = (setting = DEFAULT_DEXES): string[] =>
  [...new Set(setting.toLowerCase().match(/[^\s,;:]+/g))].filter((name) => name !== 'none');

export function createMarketLister(api: Api, named: string[]): () => Promise<Market[]> {
  const listDexes = createDexLister(api, named);
  return async () => {
    const listing = listDexes();
    const offered = listing.then((list) => list.offered);
    return noteOthers(await readMarkets(api, offered), (await listing).others);
  };
}

/** A failure leaves the last list standing, or else the bare names, so that the main markets stay up. */
function createDexLister(api: Api, named: string[]): () => Promise<DexList> {
  let last: DexList = { offered: [], others: { names: named, unconfirmed: true } };

  async function read(): Promise<DexList> {
    const all = await api.info({ type: 'perpDexs' }, PerpDexs);
    const wanted = all.flatMap((dex, position) =>
      dex && (named.includes(dex.name) || all.length <= MOST_SURVEYED) ? [{ ...dex, position }] : [],
    );
    const dexes = await Promise.all(
      wanted.map(async (dex) => ({ ...dex, meta: await api.info({ type: 'meta', dex: dex.name }, PerpMeta) })),
    );
    // Delisting settles every position and cancels every order.
    const live = dexes.filter(({ meta }) => meta.universe.some(({ isDelisted }) => !isDelisted));
    return {
      offered: live.filter(({ name }) => named.includes(name)),
      others: { names: live.map(({ name }) => name), unconfirmed: false },
    };
  }

  return async () => {
    try {
      if (named.length > 0) last = await read();
    } catch (error) {
      // Over budget, the stored list is the better one.
      if (!(error instanceof VenueError) || isOverBudget(error)) throw error;
    }
    return last;
  };
}

/** The market list is all that instances share, so its first entry carries the dexes that have no entry of their own. */
function noteOthers(markets: Market[], { names, unconfirmed }: Others): Market[] {
  const others = { names: names.filter((name) => !offeredIn(markets).includes(name)), unconfirmed };
  const [first, ...rest] = markets;
  return first && others.names.length > 0 ? [{ ...first, wire: { ...first.wire, others } }, ...rest] : markets;
}

const offeredIn = (markets: Market[]): string[] => [...new Set(markets.map(({ id }) => dexOf(id)))].filter(Boolean);
const othersIn = ([first]: Market[]): Others =>
  Others.safeParse(first?.wire.others).data ?? { names: [], unconfirmed: false };

/** The dexes could not be listed, so only the operator's word says that they exist. */
export const isUnconfirmed = (markets: Market[]): boolean => othersIn(markets).unconfirmed;

/** Every dex that is part of an account, besides the main one. */
export const dexesIn = (markets: Market[]): string[] => [...offeredIn(markets), ...othersIn(markets).names];

/** Open orders weigh ten times as much as positions, so they are read only where the bot trades. */
export const tradedIn = (markets: Market[]): string[] =>
  isUnconfirmed(markets) ? dexesIn(markets) : offeredIn(markets);

/** One dex that fails spoils the whole reading, unless it is not even known to exist. */
export async function readEach<T>(markets: Market[], dexes: string[], read: (dex: string) => Promise<T>): Promise<T[]> {
  if (!isUnconfirmed(markets)) return Promise.all(dexes.map(read));
  const outcomes = await Promise.allSettled(dexes.map(read));
  return outcomes.flatMap((outcome) => {
    if (outcome.status === 'fulfilled') return [outcome.value];
    if (isOverBudget(outcome.reason)) throw outcome.reason;
    return [];
  });
}
