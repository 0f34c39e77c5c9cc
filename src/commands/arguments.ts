import { findMarket, nearMarkets, searchMarkets } from '../input/market.ts';
import { fold } from '../input/normalize.ts';
import type { OrderInput } from '../input/order.ts';
import { Problem } from '../lib/problem.ts';
import { priceVenue } from '../trading/desk.ts';
import type { Market } from '../venues/market.ts';
import type { Venues } from '../venues/venues.ts';
import type { Option } from './command.ts';

const MOST_CHOICES = 25;

const plain = (name: string): string =>
  fold(name)
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, '');

/** The id of an enabled venue, from its id or its name in any case. */
export function findVenue(venues: Venues, typed: string): string {
  const wanted = plain(typed.replace(/^\s*on\s+/i, ''));
  const id = venues.ids.find((each) => [each, venues.name(each)].some((name) => plain(name) === wanted));
  if (!id) throw new Problem('chat.venue.unknown', { typed, venues: venues.ids.join(', ') });
  return id;
}

export const namedVenue = (venues: Venues, { venue }: Pick<OrderInput, 'venue'>): string | undefined =>
  venue === undefined ? undefined : findVenue(venues, venue);

/** The market that was typed, or a `Problem` that suggests near ones. */
export function requireMarket(markets: Market[], typed: string, kind?: Market['kind']): Market {
  const market = findMarket(markets, typed, kind);
  if (market) return market;
  const dex = /^([a-z]\w*):/.exec(fold(typed).trim().toLowerCase())?.[1];
  if (dex && !markets.some(({ symbol }) => symbol.toLowerCase().startsWith(`${dex}:`))) {
    throw new Problem('chat.market.closedDex', { dex });
  }
  const near = nearMarkets(markets, typed).map(({ symbol }) => symbol);
  throw new Problem(near.length > 0 ? 'chat.market.near' : 'chat.market.unknown', { typed, near: near.join(', ') });
}

/** A few markets to offer as buttons. */
export function popularMarkets(markets: Market[], kind?: Market['kind']): Market[] {
  const majors = ['BTC', 'ETH', 'SOL', 'HYPE', 'XRP', 'DOGE'].flatMap((coin) => findMarket(markets, coin, kind) ?? []);
  return majors.length > 0 ? majors : markets.filter((market) => !kind || market.kind === kind).slice(0, 6);
}

export const marketOption: Option = {
  name: 'market',
  description: 'chat.option.market',
  async complete(services, user, typed) {
    const markets = await services.venues.markets(await priceVenue(services, user));
    return searchMarkets(markets, typed, MOST_CHOICES).map(({ symbol }) => symbol);
  },
};

/** For a command that takes only a venue. */
export const venueOption: Option = {
  name: 'venue',
  description: 'chat.option.venue',
  complete: async ({ venues }, _user, typed) => venues.ids.filter((id) => plain(id).startsWith(plain(typed))),
};

/** For a command that takes other things too. */
export const onVenueOption: Option = { ...venueOption, keyword: 'on' };
export const amountOption: Option = { name: 'amount', description: 'chat.option.amount' };
export const priceOption: Option = { name: 'price', description: 'chat.option.price', keyword: 'at' };
