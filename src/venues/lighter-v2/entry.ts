import type { VenueEntry } from '../venue.ts';

/** The weight is requests to the chain's node. */
export const lighterV2: VenueEntry = {
  name: 'Lighter V2',
  weightPerMinute: 600,
  optIn: true,
  load: () => import('./index.ts'),
};
