import { type Memo, memo } from '../../lib/memo.ts';
import { SECOND } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import type { Candle, Interval, Market } from '../../venues/market.ts';
import { SPANS } from '../../venues/market.ts';
import type { Venues } from '../../venues/venues.ts';
import type { Attachment } from '../card.ts';
import { type ChartLine, renderChart } from './index.ts';

export interface ChartOptions {
  interval?: Interval;
  lines?: ChartLine[];
}

type Sources = Pick<Services, 'clock' | 'log' | 'venues'>;

export const DEFAULT_INTERVAL: Interval = '1h';

const CANDLES = 96;
const FRESH = 10 * SECOND;
const KEPT = 50;
const BADGES = { mainnet: undefined, testnet: 'TESTNET', paper: 'PAPER', simulated: 'SIMULATED' };

interface Cache {
  candles: Memo<Candle[]>;
  pictures: Memo<Uint8Array>;
}

/** A burst of alerts asks for the same chart. Each app has its own venues, and so its own cache. */
const caches = new WeakMap<Venues, Cache>();

function cacheOf({ clock, venues }: Sources): Cache {
  const cache = caches.get(venues) ?? { candles: memo(clock, FRESH, KEPT), pictures: memo(clock, FRESH, KEPT) };
  caches.set(venues, cache);
  return cache;
}

/** Undefined when the venue has no candles for the market. Throws when it cannot be read. */
export async function drawMarket(
  sources: Sources,
  venueId: string,
  market: Market,
  { interval = DEFAULT_INTERVAL, lines = [] }: ChartOptions = {},
): Promise<Attachment | undefined> {
  const { clock, venues } = sources;
  const cache = cacheOf(sources);
  const key = `${venueId} ${market.id} ${interval}`;
  const candles = await cache.candles(key, async () => {
    const venue = await venues.get(venueId);
    return venue.candles?.(market, interval, clock() - CANDLES * SPANS[interval]) ?? [];
  });
  if (candles.length === 0) return undefined;

  const tag = BADGES[venues.mode(venueId)];
  const draw = (): Promise<Uint8Array> => renderChart({ symbol: market.symbol, interval, candles, lines, tag });
  // Lines are one person's, so a picture that has them is never shared.
  const bytes = await (lines.length > 0 ? draw() : cache.pictures(key, draw));
  return { kind: 'image', name: 'chart.png', bytes };
}

/** For a message that is worth sending without its chart: a failure is logged, and gives undefined too. */
export function marketChart(
  sources: Sources,
  venueId: string,
  market: Market,
  options?: ChartOptions,
): Promise<Attachment | undefined> {
  return drawMarket(sources, venueId, market, options).catch((error: unknown) => {
    sources.log.warn({ err: error, venue: venueId, market: market.id }, 'chart failed');
    return undefined;
  });
}
