import type { VenueEntry } from '../venue.ts';

export const aster: VenueEntry = { name: 'Aster', weightPerMinute: 2400, load: () => import('./index.ts') };
