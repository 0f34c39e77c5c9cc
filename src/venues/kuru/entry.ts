import type { VenueEntry } from '../venue.ts';

/** The weight is requests to the chain's node. */
export const kuru: VenueEntry = { name: 'Kuru', weightPerMinute: 1200, load: () => import('./index.ts') };
