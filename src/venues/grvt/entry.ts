import type { VenueEntry } from '../venue.ts';

export const grvt: VenueEntry = { name: 'GRVT', weightPerMinute: 1200, load: () => import('./index.ts') };
