import type { Services } from '../../services.ts';
import type { Ticker } from '../../venues/market.ts';
import type { Kind, Reading, Watch } from '../condition.ts';
import { evaluate } from '../fire.ts';

/** By symbol, in one call. Not from the cache, whose price may be older than an alert. */
export async function readTickers(
  { venues }: Services,
  venueId: string,
  symbols: Set<string>,
): Promise<Map<string, Ticker>> {
  const markets = (await venues.markets(venueId)).filter(({ symbol }) => symbols.has(symbol));
  const tickers = markets.length > 0 ? await (await venues.get(venueId)).prices(markets) : [];
  const symbolOf = new Map(markets.map(({ id, symbol }) => [id, symbol]));
  return new Map(tickers.map((ticker) => [symbolOf.get(ticker.marketId) ?? ticker.marketId, ticker]));
}

export function tickerReadings(kind: Kind, ticker: Ticker | undefined, since: number): Reading[] {
  const value = kind === 'funding' ? ticker?.hourlyFunding : ticker?.price;
  return value === undefined ? [] : [{ value, since, price: ticker?.price }];
}

export async function checkTickers(services: Services, venueId: string, watches: Watch[]): Promise<number> {
  const since = services.clock();
  const tickers = await readTickers(services, venueId, new Set(watches.map(({ subject }) => subject)));
  const observations = watches.map((watch) => ({
    watch,
    readings: tickerReadings(watch.kind, tickers.get(watch.subject), since),
  }));
  return services.db.transaction((tx) => evaluate(services, tx, observations));
}
