import type { Decimal } from '../../lib/decimal.ts';
import type { Services } from '../../services.ts';
import type { Market } from '../../venues/market.ts';
import type { PositionChange, Watch } from '../condition.ts';
import { saveCursor } from '../cursors.ts';
import { evaluate } from '../fire.ts';

type Sizes = Record<string, Decimal>;

/** Compares a wallet with how it was last seen. The first look only takes note. */
export async function checkWallet(services: Services, venue: string, subject: string): Promise<number> {
  const { db, clock, venues } = services;
  const since = clock();
  const [held, markets] = await Promise.all([(await venues.get(venue)).positionsOf?.(subject), venues.markets(venue)]);
  if (!held) return 0;
  const positions = Object.fromEntries(held.map(({ marketId, size }) => [marketId, size]));
  const key = { venue, feed: 'wallets' as const, subject };

  return db.transaction(async (tx) => {
    const before = await saveCursor(tx, key, {});
    // An overlapping tick has stored a later look.
    if ((before?.readAt ?? 0) > since) return 0;
    await saveCursor(tx, key, { readAt: since, positions });
    const changes = compare(before?.positions ?? positions, positions, markets);
    if (changes.length === 0) return 0;
    const watch: Watch = { venue, kind: 'wallet', subject, span: 0, direction: 'up', state: 'armed' };
    return evaluate(services, tx, [{ watch, readings: [{ value: String(changes.length), since, changes }] }]);
  });
}

/** A flip is a close and an open. A change of size is neither. */
function compare(before: Sizes, after: Sizes, markets: Market[]): PositionChange[] {
  const only = (type: PositionChange['type'], here: Sizes, there: Sizes): PositionChange[] =>
    Object.entries(here)
      .filter(([id, size]) => there[id]?.startsWith('-') !== size.startsWith('-'))
      .map(([id, size]) => ({ type, size, symbol: markets.find((market) => market.id === id)?.symbol ?? id }));
  return [...only('closed', before, after), ...only('opened', after, before)];
}
