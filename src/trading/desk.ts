import { accessOf, activeKeys, canSign, type Key, paperKey } from '../keys/keys.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Access } from '../venues/account.ts';
import type { AnyAction } from '../venues/action.ts';
import type { Market } from '../venues/market.ts';
import { PAPER } from '../venues/registry.ts';
import type { Venue } from '../venues/venue.ts';
import type { LegProposal } from './order.ts';

/** A user's account on one venue, ready to be read. */
export interface Desk {
  venueId: string;
  venue: Venue;
  key: Key;
  access: Access;
  markets: Market[];
}

type Trader = Pick<User, 'id' | 'defaultVenue'>;

/** The venue that the user chose, otherwise the last one connected, otherwise paper. */
export function defaultVenue(user: Trader, keys: Key[]): string {
  const live = keys.filter((key) => key.venue !== PAPER).sort((a, b) => b.createdAt - a.createdAt);
  const usable = [...live.map((key) => key.venue), PAPER];
  return usable.find((id) => id === user.defaultVenue) ?? usable[0] ?? PAPER;
}

/** The terminal chat on simulated prices promises to make no network call unasked. */
export const isOffline = ({ config }: Services): boolean =>
  !config.telegram && !config.discord && config.paper.prices === 'simulated';

/** Where prices come from when no venue is named. Without a key that is the first live venue, not paper. */
export async function priceVenue(services: Services, user: Trader | undefined): Promise<string> {
  const own = user ? defaultVenue(user, await activeKeys(services, user.id)) : PAPER;
  if (own !== PAPER || user?.defaultVenue === PAPER || isOffline(services)) return own;
  return services.venues.ids.find((id) => id !== PAPER) ?? PAPER;
}

export async function deskFor({ vault, venues }: Services, key: Key): Promise<Desk> {
  const [venue, markets] = await Promise.all([venues.get(key.venue), venues.markets(key.venue)]);
  return { venueId: key.venue, venue, key, access: accessOf(vault, key), markets };
}

/** The user's key for the named venue, or for their default one. */
export async function chooseKey(services: Services, user: Trader, named?: string): Promise<Key> {
  const keys = await activeKeys(services, user.id);
  const venueId = named ?? defaultVenue(user, keys);
  const key = keys.find(({ venue }) => venue === venueId);
  if (key) return key;
  if (venueId === PAPER) return paperKey(services, user.id);
  throw new Problem('trade.problem.notConnected', { venue: services.venues.name(venueId), id: venueId });
}

export const openDesk = async (services: Services, user: Trader, named?: string): Promise<Desk> =>
  deskFor(services, await chooseKey(services, user, named));

export type Reading<T> = { desk: Desk; value: T } | { venueId: string; error: unknown };

/** Reads every linked venue, or the named one, at once and the default first. One that fails spoils no other. */
export async function readDesks<T>(
  services: Services,
  user: Trader,
  named: string | undefined,
  read: (desk: Desk) => Promise<T>,
): Promise<Reading<T>[]> {
  const first = await chooseKey(services, user, named);
  const others = named ? [] : (await activeKeys(services, user.id)).filter(({ id }) => id !== first.id);
  return Promise.all(
    [first, ...others].map(async (key) => {
      try {
        const desk = await deskFor(services, key);
        return { desk, value: await read(desk) };
      } catch (error) {
        services.log.warn({ err: error, venue: key.venue }, 'account read failed');
        return { venueId: key.venue, error };
      }
    }),
  );
}

export const succeeded = <T>(readings: Reading<T>[]): { desk: Desk; value: T }[] =>
  readings.filter((reading) => 'desk' in reading);

export const marketById = (desk: Pick<Desk, 'markets'>, id: string): Market | undefined =>
  desk.markets.find((market) => market.id === id);

/** A leg for this desk's key, if the key and the venue can carry it out. */
export function legFor({ clock, venues }: Services, desk: Desk, action: AnyAction, needs?: number): LegProposal {
  const values = { venue: venues.name(desk.venueId), id: desk.venueId };
  if (!canSign(desk.key)) throw new Problem('trade.problem.watchOnly', values);
  if (desk.key.expiresAt !== null && desk.key.expiresAt <= clock())
    throw new Problem('trade.problem.keyExpired', values);
  if (!desk.venue.actions.includes(action.type)) throw new Problem(`trade.unsupported.${action.type}`, values);
  return { keyId: desk.key.id, venue: desk.venueId, action, needs };
}
