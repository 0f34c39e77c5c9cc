import type { VenueEntry } from '../venue.ts';

export const sodex: VenueEntry = { name: 'SoDEX', weightPerMinute: 1200, load: () => import('./index.ts') };
