import type { VenueEntry } from '../venue.ts';

export const paradex: VenueEntry = { name: 'Paradex', weightPerMinute: 1500, load: () => import('./index.ts') };
