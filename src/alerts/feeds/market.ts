import type { Services } from '../../services.ts';
import type { Market } from '../../venues/market.ts';
import type { Venue } from '../../venues/venue.ts';

/** There is no market once it has been delisted. */
export async function openMarket(
  { venues }: Services,
  venueId: string,
  symbol: string,
): Promise<{ venue: Venue; market?: Market }> {
  const [venue, markets] = await Promise.all([venues.get(venueId), venues.markets(venueId)]);
  return { venue, market: markets.find((market) => market.symbol === symbol) };
}
