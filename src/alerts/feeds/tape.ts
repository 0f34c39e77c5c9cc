import Big from 'big.js';
import { decimal } from '../../lib/decimal.ts';
import type { Services } from '../../services.ts';
import type { Trade } from '../../venues/market.ts';
import type { Watch } from '../condition.ts';
import { saveCursor } from '../cursors.ts';
import { evaluate } from '../fire.ts';
import { openMarket } from './market.ts';

export async function readTape(services: Services, venueId: string, symbol: string): Promise<Trade[]> {
  const { venue, market } = await openMarket(services, venueId, symbol);
  return (market && (await venue.trades?.(market))) ?? [];
}

/** A trade that is sampled twice fires once, since firing moves an alert's start past it. */
export async function checkTape(services: Services, venue: string, subject: string, watches: Watch[]): Promise<number> {
  const trades = await readTape(services, venue, subject);
  const observations = watches.map((watch) => ({
    watch,
    readings: trades
      .filter(({ liquidation }) => watch.kind === 'whale' || liquidation)
      .map(({ time, side, price, size }) => ({ value: decimal(Big(price).times(size)), since: time, side, price })),
  }));
  return services.db.transaction(async (tx) => {
    await saveCursor(tx, { venue, feed: 'tape', subject }, { readAt: services.clock() });
    return evaluate(services, tx, observations);
  });
}
