import { index, integer, numeric, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { Network } from '../../venues/venue.ts';
import { chatId, instant } from './columns.ts';
import { keys } from './keys.ts';
import { users } from './users.ts';

/** Changes from chat that loosen a limit, while they wait out their hour. */
export const raises = pgTable(
  'raises',
  {
    keyId: text()
      .notNull()
      .references(() => keys.id, { onDelete: 'cascade' }),
    name: text().$type<'order' | 'day' | 'leverage' | 'drawdown' | 'peak'>().notNull(),
    /** Null switches the guard off, or resets its peak. */
    value: numeric(),
    dueAt: instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.keyId, table.name] }), index().on(table.dueAt)],
);

/** A drawdown guard. It belongs to a user's place on a venue rather than to a key, so it outlives a renewal. */
export const guards = pgTable(
  'guards',
  {
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    network: text().$type<Network>().notNull(),
    /** The fall from the peak that trips it, as a share. */
    share: numeric().notNull(),

    /** The wallet that the figures below describe. Null until the first sample. */
    owner: text(),
    /** Equity and spot coins at the last sample. */
    worth: numeric().notNull().default('0'),
    /** What is left of the peak, as a share. Unlike a peak in dollars, no transfer moves it. */
    level: numeric().notNull().default('1'),
    /** The most that a card has seen since. It counts once a later read shows that no deposit explains it. */
    high: numeric().notNull().default('0'),
    /** The venue's time of the last transfer that `worth` includes. */
    countedTo: instant().notNull(),
    trippedAt: instant(),
    /** Goes up with every change, so that of two overlapping samples only one is kept. */
    revision: integer().notNull().default(0),
    visitedAt: instant().notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.venue, table.network] }), index().on(table.visitedAt)],
);
