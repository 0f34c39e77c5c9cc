import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import { readSnapshot } from '../signals/snapshot.ts';
import { VenueError } from '../venues/errors.ts';
import { withPriority } from '../venues/http.ts';
import { type Alert, type Condition, meets, type Reading, strongest } from './condition.ts';
import { startCursor } from './cursors.ts';
import { extremes, movesNow, readCandles, startOfMinute } from './feeds/candles.ts';
import { scoreReadings } from './feeds/scores.ts';
import { readTape } from './feeds/tape.ts';
import { readTickers, tickerReadings } from './feeds/tickers.ts';
import { checkWallet } from './feeds/wallets.ts';

/** How an alert starts out. One that is already true waits for its value to go back first. */
export interface Start extends Pick<Alert, 'state' | 'armedAt' | 'changedAt'> {
  reading?: Reading;
  /** The venue's tape gave no sign that it marks liquidations. */
  unmarked?: boolean;
}

const NEEDS = { move: 'candles', whale: 'trades', liquidation: 'trades', wallet: 'positionsOf' } as const;

/** Looks at the venue to see where a new or resumed alert stands. */
export async function arm(services: Services, condition: Condition): Promise<Start> {
  const { db, clock, venues } = services;
  const { kind, venue, subject } = condition;
  const armedNow = (): Start => ({ state: 'armed', armedAt: clock(), changedAt: clock() });
  if (kind === 'score') {
    const snapshot = await readSnapshot(services);
    const [reading] = typeof snapshot === 'string' ? [] : scoreReadings(snapshot, subject);
    return { ...armedNow(), state: reading && meets(condition, reading) ? 'waiting' : 'armed', reading };
  }

  const unsupported = new Problem(`alerts.unsupported.${kind}`, { venue: venues.name(venue), symbol: subject });
  if (kind !== 'price' && kind !== 'funding' && !(await venues.get(venue))[NEEDS[kind]]) throw unsupported;

  if (kind === 'whale') return armedNow();
  if (kind === 'liquidation') {
    const tape = await readTape(services, venue, subject);
    return { ...armedNow(), unmarked: tape.every(({ liquidation }) => liquidation === undefined) };
  }
  if (kind === 'wallet') {
    // What the wallet did until now belongs to those who were already watching it.
    await checkWallet(services, venue, subject);
    return armedNow();
  }

  const [reading, clear] = await Promise.all([readNow(services, condition), clearSince(services, condition)]);
  if (!reading) throw unsupported;
  if (kind !== 'funding') await startCursor(db, { venue, feed: 'candles', subject }, clock());
  if (meets(condition, reading)) return { ...armedNow(), state: 'waiting', reading };
  return { ...armedNow(), armedAt: clear ?? clock(), reading };
}

async function readNow(
  services: Services,
  { kind, venue, subject, span, direction }: Condition,
): Promise<Reading | undefined> {
  const now = services.clock();
  const readings =
    kind === 'move'
      ? movesNow(await readCandles(services, venue, subject, now - span), span, now)
      : tickerReadings(kind, (await readTickers(services, venue, new Set([subject]))).get(subject), now);
  return strongest(direction, readings);
}

/**
 * A candle does not say when its extreme was reached, so the one in which an alert is set cannot usually fire it.
 * If that candle has not reached the level so far, it can: this gives its start.
 */
async function clearSince(services: Services, condition: Condition): Promise<number | undefined> {
  if (condition.kind !== 'price') return undefined;
  const minute = startOfMinute(services.clock());
  try {
    const candles = await withPriority('background', () =>
      readCandles(services, condition.venue, condition.subject, minute),
    );
    const soFar = extremes(candles, condition.direction).filter(({ since }) => since >= minute);
    return soFar.length > 0 && !soFar.some((extreme) => meets(condition, extreme)) ? minute : undefined;
  } catch (error) {
    if (error instanceof VenueError) return undefined;
    throw error;
  }
}
