import type { VenueEntry } from '../venue.ts';

export const nado: VenueEntry = { name: 'Nado', weightPerMinute: 2400, load: () => import('./index.ts') };
