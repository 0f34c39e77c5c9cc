import { and, desc, eq, gt, lte } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { scoreInputs } from '../db/schema/signals.ts';
import { canonical } from './canonical.ts';
import type { Feed, Item } from './feeds.ts';

export type StoredInput = typeof scoreInputs.$inferSelect;

/** Each figure as it stood at `time`, whatever has been learnt since. */
export const knownAt = (db: Db, time: number, feed?: string): Promise<StoredInput[]> =>
  db
    .selectDistinctOn([scoreInputs.feed, scoreInputs.item])
    .from(scoreInputs)
    .where(
      and(
        lte(scoreInputs.knownAt, time),
        gt(scoreInputs.readUntil, time),
        feed ? eq(scoreInputs.feed, feed) : undefined,
      ),
    )
    .orderBy(scoreInputs.feed, scoreInputs.item, desc(scoreInputs.knownAt));

/** Stores what is new or revised. Of items that repeat a name, the first is kept. */
export async function storeInputs(db: Db, feed: Feed, items: Item[], now: number): Promise<void> {
  const known = new Map((await knownAt(db, now, feed.name)).map(({ item, value }) => [item, canonical(value)]));
  const distinct = new Map(items.toReversed().map((each) => [each.item, each]));
  const rows = [...distinct.values()]
    .map(({ item, time, value }) => ({ feed: feed.name, item, value, knownAt: now, readUntil: time + feed.lasts }))
    .filter(({ item, value, readUntil }) => readUntil > now && known.get(item) !== canonical(value));
  if (rows.length > 0) await db.insert(scoreInputs).values(rows).onConflictDoNothing();
}
