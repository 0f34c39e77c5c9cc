import type { VenueEntry } from '../venue.ts';

export const derive: VenueEntry = { name: 'Derive', weightPerMinute: 300, load: () => import('./index.ts') };
