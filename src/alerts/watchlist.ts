import type { Db } from '../db/connect.ts';
import type { Destination } from '../lib/address.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import { VenueError } from '../venues/errors.ts';
import type { Ticker } from '../venues/market.ts';
import { readTickers } from './feeds/tickers.ts';
import { changeSubscriber, type Subscriber } from './subscribers.ts';

export type Watched = Subscriber['watchlist'][number];
export type Quoted = Watched & { ticker?: Ticker };

export const MOST_WATCHED = 20;

const isSame = (a: Watched, b: Watched): boolean => a.venue === b.venue && a.symbol === b.symbol;

export const addWatched = (db: Db, chat: Destination, entries: Watched[]): Promise<Subscriber> =>
  changeSubscriber(db, chat, (current) => {
    const watchlist = [...current.watchlist, ...entries].filter(
      (entry, position, all) => all.findIndex((other) => isSame(entry, other)) === position,
    );
    if (watchlist.length > MOST_WATCHED) throw new Problem('alerts.watch.tooMany', { limit: MOST_WATCHED });
    return { watchlist };
  });

export const removeWatched = (db: Db, chat: Destination, entry: Watched): Promise<Subscriber> =>
  changeSubscriber(db, chat, ({ watchlist }) => ({ watchlist: watchlist.filter((other) => !isSame(entry, other)) }));

export interface Quotes {
  quote(entry: Watched): Quoted;
  /** Venues that did not answer. */
  down: string[];
}

/** One call for each venue, however many lists the entries come from. */
export async function readQuotes(services: Services, entries: Watched[]): Promise<Quotes> {
  const tickers = new Map<string, Map<string, Ticker>>();
  const down: string[] = [];
  await Promise.all(
    services.venues.ids.map(async (venue) => {
      const symbols = new Set(entries.filter((entry) => entry.venue === venue).map(({ symbol }) => symbol));
      try {
        if (symbols.size > 0) tickers.set(venue, await readTickers(services, venue, symbols));
      } catch (error) {
        if (!(error instanceof VenueError)) throw error;
        services.log.warn({ err: error, venue }, 'could not price a watchlist');
        down.push(venue);
      }
    }),
  );
  return { quote: (entry) => ({ ...entry, ticker: tickers.get(entry.venue)?.get(entry.symbol) }), down };
}
