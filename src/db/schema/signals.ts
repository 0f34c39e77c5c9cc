import { date, index, jsonb, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import { instant } from './columns.ts';

/** Every figure that a score was made from. A revision is a new row, so what was known at any time can be read back. */
export const scoreInputs = pgTable(
  'score_inputs',
  {
    feed: text().notNull(),
    /** Tells one figure of a feed from another: a date, or an article's id. */
    item: text().notNull(),
    knownAt: instant().notNull(),
    /** After this it is too old to enter a score. */
    readUntil: instant().notNull(),
    value: jsonb().notNull(),
  },
  (table) => [primaryKey({ columns: [table.feed, table.item, table.knownAt] }), index().on(table.readUntil)],
);

/** When each feed is next fetched. One without a row is due. */
export const scoreFeeds = pgTable('score_feeds', { feed: text().primaryKey(), dueAt: instant().notNull() });

/** The last scores of each UTC day. The newest row is what chat, pages and JSON show. */
export const scoreDays = pgTable('score_days', {
  date: date().primaryKey(),
  generatedAt: instant().notNull(),
  scores: jsonb().notNull(),
  /** Set once the day is over. From then on the scores never change. */
  digest: text().$type<`0x${string}`>(),
  /** The signed transaction that carries the digest, stored before it is sent. */
  transaction: text().$type<`0x${string}`>(),
  minedAt: instant(),
});
