import { afterAll } from 'vitest';
import { LIVE_VENUES } from '../../src/venues/registry.ts';
import type { Venue } from '../../src/venues/venue.ts';
import { startFakeHyperliquid } from '../fakes/hyperliquid/index.ts';

/** Registers Hyperliquid's adapter as a further venue, less or more what `change` says, and gives its fake. */
export function twin(name: string, change: (venue: Venue) => Partial<Venue> = () => ({})) {
  const original = LIVE_VENUES.hyperliquid;
  const id = name.toLowerCase();
  LIVE_VENUES[id] = {
    ...original,
    name,
    optIn: true,
    async load() {
      const { createVenue } = await original.load();
      return {
        createVenue(context) {
          const venue = createVenue(context);
          return { ...venue, ...change(venue) };
        },
      };
    },
  };
  afterAll(() => void delete LIVE_VENUES[id]);
  return { [id]: startFakeHyperliquid };
}
