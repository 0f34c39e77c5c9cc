import type { VenueEntry } from '../venue.ts';

export const hyperliquid: VenueEntry = { name: 'Hyperliquid', weightPerMinute: 1200, load: () => import('./index.ts') };
