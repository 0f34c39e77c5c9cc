import { and, gt, like, lt, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { chatOf } from '../db/outbox.ts';
import { paces } from '../db/schema/notices.ts';
import { type Destination, type Platform, platformOf } from '../lib/address.ts';
import { MINUTE, SECOND } from '../lib/time.ts';

/** `burst` messages at once, then one for each `interval` in milliseconds. */
export interface Rate {
  interval: number;
  burst: number;
}

const UNLIMITED: Rate = { interval: 1, burst: 100 };

/** Each is below the platform's limit, and the rest is left for receipts and answers. */
export const RATES: Record<Platform, Record<Destination['kind'] | 'overall', Rate>> = {
  // Telegram allows about one a second in a chat, 20 a minute in a group, and 30 a second in all.
  telegram: {
    user: { interval: SECOND, burst: 3 },
    group: { interval: 5 * SECOND, burst: 4 },
    overall: { interval: 60, burst: 8 },
  },
  // Discord allows 50 requests a second, and a first private message takes two. It publishes no limit for a channel.
  discord: {
    user: { interval: 1.5 * SECOND, burst: 3 },
    group: { interval: 1.5 * SECOND, burst: 3 },
    overall: { interval: 80, burst: 6 },
  },
  terminal: { user: UNLIMITED, group: UNLIMITED, overall: UNLIMITED },
};

/** Telegram never says which limit was met. This many chats refused within this long is taken for the overall one. */
const OVERALL_REFUSAL = { chats: 3, within: 10 * SECOND };
/** Longer than any burst takes to earn. */
const FORGOTTEN_AFTER = MINUTE;

/** Time in which nothing was sent earns a burst, and no more. */
const earned = (rate: Rate, readyAt: number, now: number): number =>
  Math.max(readyAt, now - (rate.burst - 1) * rate.interval);

/** How many messages may go now. */
export const allowance = (rate: Rate, readyAt: number, now: number): number =>
  Math.max(0, Math.floor((now - earned(rate, readyAt, now)) / rate.interval) + 1);

export const readyAfter = (rate: Rate, readyAt: number, now: number, sent: number): number =>
  earned(rate, readyAt, now) + sent * rate.interval;

/** Gives when the platform is ready. Other instances wait here until `tx` ends. */
export async function lockPlatform(tx: Db, platform: Platform): Promise<number> {
  const [row] = await tx
    .insert(paces)
    .values({ id: platform, readyAt: 0 })
    .onConflictDoUpdate({ target: paces.id, set: { readyAt: sql`${paces.readyAt}` } })
    .returning();
  return row?.readyAt ?? 0;
}

/** Never brings a time forward. */
export async function postpone(db: Db, rows: (typeof paces.$inferInsert)[]): Promise<void> {
  await db
    .insert(paces)
    .values(rows)
    .onConflictDoUpdate({
      target: paces.id,
      set: {
        readyAt: sql`greatest(${paces.readyAt}, excluded.ready_at)`,
        sentAt: sql`greatest(${paces.sentAt}, excluded.sent_at)`,
        refusedAt: sql`greatest(${paces.refusedAt}, excluded.refused_at)`,
      },
    });
}

const chatsOn = (platform: Platform): SQL => like(paces.id, `${platform}:%`);

/** Obeys a `retry_after` in the chat that it came from, and everywhere if other chats have just had one too. */
export async function slowDown(db: Db, to: Destination, after: number, now: number): Promise<void> {
  const platform = platformOf(to.id);
  await postpone(db, [{ id: chatOf(to), readyAt: now + after, refusedAt: now }]);
  const refused = await db.$count(paces, and(chatsOn(platform), gt(paces.refusedAt, now - OVERALL_REFUSAL.within)));
  if (refused >= OVERALL_REFUSAL.chats) await postpone(db, [{ id: platform, readyAt: now + after }]);
}

export async function prunePaces(tx: Db, platform: Platform, now: number): Promise<void> {
  await tx.delete(paces).where(and(chatsOn(platform), lt(paces.readyAt, now - FORGOTTEN_AFTER)));
}
