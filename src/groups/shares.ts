import Big from 'big.js';
import { and, eq, isNull, lt } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { defineNotice } from '../db/outbox.ts';
import { type SharedTrade, shares } from '../db/schema/groups.ts';
import type { ChatId } from '../lib/address.ts';
import { type Decimal, decimal, sum } from '../lib/decimal.ts';
import { randomId } from '../lib/random.ts';
import { DAY, MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { type Desk, marketById } from '../trading/desk.ts';
import { inDollars, sumPnl } from '../trading/pnl.ts';
import type { Fill } from '../venues/account.ts';
import type { Market } from '../venues/market.ts';

export type Share = typeof shares.$inferSelect;
export type Shareable = SharedTrade & { market: Market };

export const RESULT_DAYS = 7;
/** After this, a preview is too old to be posted as news. */
export const PREVIEW_LIFETIME = 10 * MINUTE;

/** A share that was previewed in the private chat, on its way to the group. */
export const sharedNotice = defineNotice<{ id: string; amounts: boolean }>('share');

export async function openTrades(desk: Desk): Promise<Shareable[]> {
  const { positions } = await desk.venue.account(desk.access);
  return positions.flatMap(({ marketId, size, entryPrice, markPrice, unrealizedPnl, leverage }) => {
    const market = marketById(desk, marketId);
    if (!market || Big(entryPrice).lte(0)) return [];
    return { venue: desk.venueId, market, size, entryPrice, price: markPrice, pnl: unrealizedPnl, leverage };
  });
}

/** For each market, the last order that realised a gain or a loss. The newest comes first. */
export async function closedTrades(desk: Desk, now: number): Promise<Shareable[]> {
  const fills = inDollars(await desk.venue.fills(desk.access, now - RESULT_DAYS * DAY), desk.markets);
  const closing = fills.filter(({ realizedPnl = '0' }) => !Big(realizedPnl).eq(0));
  const latest = [...new Map(closing.map((fill) => [fill.marketId, fill])).values()].sort((a, b) => b.time - a.time);
  return latest.flatMap((last) => {
    const market = marketById(desk, last.marketId);
    const result = resultOf(closing.filter((fill) => fill.orderId === last.orderId && fill.marketId === last.marketId));
    return market && Big(result.entryPrice).gt(0)
      ? { ...result, venue: desk.venueId, market, closedAt: last.time }
      : [];
  });
}

/** Venues do not say what a closed position was entered at, but its result does. */
function resultOf(fills: Fill[]): Pick<SharedTrade, 'size' | 'entryPrice' | 'price' | 'pnl'> {
  const { realized, volume } = sumPnl(fills);
  const size = sum(fills.map((fill) => Big(fill.size).times(fill.side === 'sell' ? 1 : -1)));
  const price = Big(volume).div(size.abs());
  const entryPrice = price.minus(Big(realized).div(size));
  return { size: decimal(size), entryPrice: decimal(entryPrice), price: decimal(price), pnl: realized };
}

/** Stored, so that what is posted is what was previewed. */
export async function storeShare(services: Services, userId: ChatId, trade: Shareable): Promise<Share> {
  const path = await pricePath(services, trade);
  const share = { id: randomId(), userId, trade, path, createdAt: services.clock(), postedAt: null };
  await services.db.insert(shares).values(share);
  return share;
}

/** The picture does without it where the venue has no candles, or will not give them now. */
async function pricePath({ clock, venues }: Services, trade: Shareable): Promise<Decimal[]> {
  const until = trade.closedAt ?? clock();
  const venue = await venues.get(trade.venue);
  const candles = (await venue.candles?.(trade.market, '15m', until - DAY).catch(() => [])) ?? [];
  return candles.filter(({ openTime }) => openTime <= until).map(({ open }) => open);
}

export async function findShare(db: Db, id: string): Promise<Share | undefined> {
  const [share] = await db.select().from(shares).where(eq(shares.id, id));
  return share;
}

/** Of two taps on Post, one gets true. */
export async function markPosted(db: Db, id: string, now: number): Promise<boolean> {
  const posted = await db
    .update(shares)
    .set({ postedAt: now })
    .where(and(eq(shares.id, id), isNull(shares.postedAt)))
    .returning({ id: shares.id });
  return posted.length > 0;
}

export async function pruneShares(db: Db, now: number): Promise<void> {
  await db.delete(shares).where(lt(shares.createdAt, now - DAY));
}
