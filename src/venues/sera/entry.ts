import type { VenueEntry } from '../venue.ts';

/** Sera does not publish its limit for calls without a key, so this is the one for a wallet: ten a second. */
export const sera: VenueEntry = { name: 'Sera', weightPerMinute: 600, load: () => import('./index.ts') };
