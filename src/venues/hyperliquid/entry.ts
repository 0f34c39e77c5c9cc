import type { VenueEntry } from '../venue.ts';

export const hyperliquid: VenueEntry = {
  name: 'Hyperliquid',
  weightPerMinute: 1200,
  settings: { DEXES: 'text' },
  load: () => import('./index.ts'),
};
