import type { Config, VenueConfig } from '../config/config.ts';
import { lazy } from '../lib/lazy.ts';
import { memo } from '../lib/memo.ts';
import { Problem } from '../lib/problem.ts';
import { type Clock, HOUR, MINUTE, SECOND } from '../lib/time.ts';
import type { AnyAction } from './action.ts';
import { createHttp, type Meter } from './http.ts';
import type { Market, Ticker } from './market.ts';
import type { PaperAccount } from './paper/index.ts';
import { LIVE_VENUES, PAPER } from './registry.ts';
import type { Ledger, MarketData, Network, Venue, VenueContext, VenueEntry } from './venue.ts';

/** The venues that this deployment has enabled. */
export interface Venues {
  /** In the operator's order. */
  ids: string[];
  name(id: string): string;
  /** `simulated` is paper with made-up prices. */
  mode(id: string): 'paper' | 'simulated' | Network;
  /** `actions` says which kinds it may be handed. */
  get(id: string): Promise<Venue<AnyAction>>;
  /** Cached in memory and in Postgres. */
  markets(id: string): Promise<Market[]>;
  /** At most two seconds old. */
  prices(id: string, markets: Market[]): Promise<Ticker[]>;
}

interface MarketList {
  markets: Market[];
  fetchedAt: number;
}

/** What instances share about venues. A `source` is a venue on one network. */
export interface VenueStore {
  readMarkets(source: string): Promise<MarketList | undefined>;
  writeMarkets(source: string, list: MarketList): Promise<void>;
  meter(source: string): Meter;
  ledger: Ledger<PaperAccount>;
}

const MARKETS_FRESH = 10 * MINUTE;
/** An older list still serves when the venue will not give a new one. */
const MARKETS_USABLE = 24 * HOUR;
const PAPER_SOURCE = 'hyperliquid';

export function createVenues(config: Config, store: VenueStore, clock: Clock): Venues {
  const lists = memo<Market[]>(clock, MINUTE);
  const tickers = memo<Ticker[]>(clock, 2 * SECOND);
  const simulated = config.paper.prices === 'simulated';

  function contextFor(id: string, venue: VenueConfig, network: Network, listedAs: string): VenueContext {
    const weightPerMinute = venue.weightPerMinute ?? entryOf(id).weightPerMinute;
    const http = createHttp({ weightPerMinute, meter: store.meter(`${id}:${network}`), clock });
    return { network, clock, http, apiUrl: venue.apiUrl, settings: venue.settings, markets: () => markets(listedAs) };
  }

  async function paperSource(): Promise<MarketData> {
    if (simulated) return (await import('./paper/simulated.ts')).createSimulatedMarket(clock);
    // Testnet books are too thin to practise on, so paper always follows mainnet.
    const context = contextFor(PAPER_SOURCE, config.paper.source, 'mainnet', PAPER);
    const source = (await import('./hyperliquid/market-data.ts')).createMarketData(context);
    // One call prices every market of a kind, so all paper accounts share it.
    const pricesOf = (kind: Market['kind']): Promise<Ticker[]> =>
      tickers(`${PAPER}:${kind}`, async () =>
        source.prices((await markets(PAPER)).filter((market) => market.kind === kind)),
      );
    return {
      ...source,
      async prices(wanted) {
        const ids = new Set(wanted.map((market) => market.id));
        const all = await Promise.all([...new Set(wanted.map(({ kind }) => kind))].map(pricesOf));
        return all.flat().filter(({ marketId }) => ids.has(marketId));
      },
    };
  }

  async function load(id: string, venue: VenueConfig): Promise<Venue> {
    if (id !== PAPER) return (await entryOf(id).load()).createVenue(contextFor(id, venue, config.network, id));
    const [{ createPaper }, source] = await Promise.all([import('./paper/index.ts'), paperSource()]);
    return createPaper({ source, ledger: store.ledger, clock, markets: () => markets(id), madeUpPrices: simulated });
  }

  const loaders = new Map(Object.entries(config.venues).map(([id, venue]) => [id, lazy(() => load(id, venue))]));

  async function get(id: string): Promise<Venue> {
    const loader = loaders.get(id);
    if (!loader) throw new Problem('chat.venue.disabled', { venue: id });
    return loader();
  }

  async function storedMarkets(id: string): Promise<Market[]> {
    const source = `${id}:${id === PAPER ? config.paper.prices : config.network}`;
    const stored = await store.readMarkets(source);
    if (stored && clock() - stored.fetchedAt < MARKETS_FRESH) return stored.markets;
    try {
      const fetched = await (await get(id)).markets();
      await store.writeMarkets(source, { markets: fetched, fetchedAt: clock() });
      return fetched;
    } catch (error) {
      if (stored && clock() - stored.fetchedAt < MARKETS_USABLE) return stored.markets;
      throw error;
    }
  }

  const markets = (id: string): Promise<Market[]> => lists(id, () => storedMarkets(id));

  return {
    ids: [...loaders.keys()],
    name: (id) => (id === PAPER ? 'Paper' : (LIVE_VENUES[id]?.name ?? id)),
    mode: (id) => (id !== PAPER ? config.network : simulated ? 'simulated' : 'paper'),
    get,
    markets,
    prices(id, wanted) {
      const read = async (): Promise<Ticker[]> => (await get(id)).prices(wanted);
      // Paper has its own cache, and a second would double the age.
      return id === PAPER ? read() : tickers([id, ...wanted.map((market) => market.id)].join(' '), read);
    },
  };
}

function entryOf(id: string): VenueEntry {
  const entry = LIVE_VENUES[id];
  if (!entry) throw new Error(`No venue is registered as "${id}".`);
  return entry;
}
