import { isDeepStrictEqual } from 'node:util';
import Big from 'big.js';
import { findMarket } from '../input/market.ts';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Market, Ticker } from '../venues/market.ts';
import { PAPER } from '../venues/registry.ts';
import { isOffline, priceVenue } from './desk.ts';

/** How long a venue may hold up the others, for its list of markets and again for its price. */
const PATIENCE = 1.5 * SECOND;

/** One venue's ticker, with prices for one unit of the market that was asked for. */
export interface Offering {
  venueId: string;
  ticker: Ticker;
}

export interface Comparison {
  /** As the first venue that has it lists it. */
  market: Market;
  /** In the order of the venues. One that lacks the market, or a price for it, is left out. */
  offerings: Offering[];
  failures: { venueId: string; error: unknown }[];
}

/** The named venue alone, or the user's own and then every other live one. */
export async function venuesToCompare(services: Services, user: User, named?: string): Promise<string[]> {
  if (named) return [named];
  const { venues } = services;
  const own = await priceVenue(services, user);
  // Made-up prices compare with nothing.
  if (isOffline(services) || venues.mode(own) === 'simulated') return [own];
  return [own, ...venues.ids.filter((id) => id !== own && id !== PAPER)];
}

/** The same market on another venue, whatever it is called there. */
export function counterpart(markets: Market[], { kind, base, quote, option, symbol }: Market): Market | undefined {
  // A deployer's `xyz:META` is a stock, whatever coin has that name elsewhere.
  if (symbol.includes(':')) return markets.find((market) => market.symbol === symbol);
  const alike = markets.filter(
    (market) =>
      market.kind === kind && !market.symbol.includes(':') && market.base.toUpperCase() === base.toUpperCase(),
  );
  if (option) return alike.find((market) => isDeepStrictEqual(market.option, option));
  return findMarket(alike, kind === 'spot' ? `${base}/${quote}` : base);
}

function rescale(ticker: Ticker, from: Market, to: Market): Ticker {
  const scale = (price: Decimal): Decimal =>
    decimal(
      Big(price)
        .times(to.multiplier ?? 1)
        .div(from.multiplier ?? 1),
    );
  return { ...ticker, price: scale(ticker.price), dayAgoPrice: ticker.dayAgoPrice && scale(ticker.dayAgoPrice) };
}

/** The read itself goes on, and so fills the cache for the next try. */
function impatiently<T>(read: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Problem('market.slow')), PATIENCE);
    read.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/**
 * Reads one market on all of `venueIds` at once. `pick` finds it in a venue's list or throws, and the first venue where
 * it is found decides what the others are matched against.
 */
export async function compare(
  { log, venues }: Services,
  venueIds: string[],
  pick: (markets: Market[]) => Market,
): Promise<Comparison> {
  // A lone venue holds up nobody.
  const wait = <T>(read: Promise<T>): Promise<T> => (venueIds.length > 1 ? impatiently(read) : read);
  const lists = venueIds.map((venueId) => ({ venueId, markets: wait(venues.markets(venueId)) }));
  const reference = firstToSucceed(lists.map(async ({ markets }) => pick(await markets)));

  const readings = await Promise.all(
    lists.map(async ({ venueId, markets }) => {
      try {
        const [listed, wanted] = await Promise.all([markets, reference]);
        const market = listed.includes(wanted) ? wanted : counterpart(listed, wanted);
        if (!market) return [];
        const tickers = await wait(venues.prices(venueId, [market]));
        return tickers.map((ticker) => ({ venueId, ticker: rescale(ticker, market, wanted) }));
      } catch (error) {
        log.debug({ err: error, venue: venueId }, 'left out of a comparison');
        return [{ venueId, error }];
      }
    }),
  );
  const all = readings.flat();
  return {
    market: await reference,
    offerings: all.filter((reading) => 'ticker' in reading),
    failures: all.filter((reading) => 'error' in reading),
  };
}

/** By position rather than by speed. If none does, the first failure is thrown. */
async function firstToSucceed<T>(attempts: Promise<T>[]): Promise<T> {
  const errors: unknown[] = [];
  for (const outcome of attempts.map((attempt) => Promise.allSettled([attempt]))) {
    const [settled] = await outcome;
    if (settled.status === 'fulfilled') return settled.value;
    errors.push(settled.reason);
  }
  throw errors[0];
}
