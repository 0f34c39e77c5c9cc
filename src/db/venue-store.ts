import { eq, sql } from 'drizzle-orm';
import type { VenueStore } from '../venues/venues.ts';
import type { Db } from './connect.ts';
import { createLedger } from './ledger.ts';
import { marketLists, venueWeights } from './schema/venues.ts';

export const createVenueStore = (db: Db): VenueStore => ({
  ledger: createLedger(db),

  async readMarkets(source) {
    const [list] = await db.select().from(marketLists).where(eq(marketLists.source, source));
    return list;
  },

  async writeMarkets(source, list) {
    await db
      .insert(marketLists)
      .values({ source, ...list })
      .onConflictDoUpdate({ target: marketLists.source, set: list });
  },

  meter: (source) => ({
    async add(minute, weight) {
      const [total] = await db
        .insert(venueWeights)
        .values({ source, minute, weight })
        .onConflictDoUpdate({
          target: venueWeights.source,
          // An instance whose clock is behind adds to the newer minute instead of restarting the count.
          set: {
            weight: sql`excluded.weight + case when excluded.minute > ${venueWeights.minute} then 0 else ${venueWeights.weight} end`,
            minute: sql`greatest(excluded.minute, ${venueWeights.minute})`,
          },
        })
        .returning({ weight: venueWeights.weight });
      return total?.weight ?? weight;
    },
  }),
});
