import type { VenueEntry } from '../venue.ts';

export const lighter: VenueEntry = {
  name: 'Lighter',
  weightPerMinute: 60,
  settings: { PROXY_URL: 'url', PROXY_API_KEY: 'secret' },
  load: () => import('./index.ts'),
};
