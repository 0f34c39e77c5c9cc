import type { Venue, VenueContext } from './venue.ts';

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

export const PAPER = 'paper';

/** Every live venue, by id. An adapter is loaded when it is first used. */
export const LIVE_VENUES: Record<string, VenueEntry> = {
  hyperliquid: { name: 'Hyperliquid', weightPerMinute: 1200, load: () => import('./hyperliquid/index.ts') },
};
