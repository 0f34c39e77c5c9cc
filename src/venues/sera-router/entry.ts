import type { VenueEntry } from '../venue.ts';

/** The weight is requests to the chain's node. */
export const seraRouter: VenueEntry = {
  name: 'Sera Router',
  weightPerMinute: 600,
  optIn: true,
  load: () => import('./index.ts'),
};
