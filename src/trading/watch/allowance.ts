import { and, eq } from 'drizzle-orm';
import { venueWeights } from '../../db/schema/venues.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import { LIVE_VENUES, PAPER } from '../../venues/registry.ts';

/**
 * Visits stop once anyone at all has spent this share of a venue's minute. Other background work may go on to a half,
 * so it always has room. Paper stops sooner, since it draws on the budget of accounts with real money.
 */
const CEILING = { live: 0.35, paper: 0.25 };
/** About what a visit takes when it has to read everything. */
const COSTLIEST_VISIT = 0.05;
export const MOST_AT_ONCE = 8;

/**
 * How many visits may start now. The minute's share is released only as far as the next tick, `gap` from now, so that
 * some is left for an account that needs it late in the minute.
 */
export async function affordableVisits({ config, db, clock }: Services, venue: string, gap: number): Promise<number> {
  const paper = venue === PAPER;
  if (paper && config.paper.prices === 'simulated') return MOST_AT_ONCE;
  const [id, network] = paper ? ['hyperliquid', 'mainnet'] : [venue, config.network];
  const limit = (paper ? config.paper.source : config.venues[id])?.weightPerMinute ?? LIVE_VENUES[id]?.weightPerMinute;

  const now = clock();
  const [spent] = await db
    .select({ weight: venueWeights.weight })
    .from(venueWeights)
    .where(and(eq(venueWeights.source, `${id}:${network}`), eq(venueWeights.minute, Math.floor(now / MINUTE))));
  const released = Math.min(1, ((now % MINUTE) + gap) / MINUTE);
  const left = CEILING[paper ? 'paper' : 'live'] * released - (spent && limit ? spent.weight / limit : 0);
  return left > 0 ? Math.min(Math.ceil(left / COSTLIEST_VISIT), MOST_AT_ONCE) : 0;
}
