import { sql } from 'drizzle-orm';
import { boolean, index, integer, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { Market } from '../../venues/market.ts';
import { instant } from './columns.ts';

export const marketLists = pgTable('market_lists', {
  /** The venue and its network. */
  source: text().primaryKey(),
  markets: jsonb().$type<Market[]>().notNull(),
  fetchedAt: instant().notNull(),
});

/** Request weight that all instances together have spent in the current minute. */
export const venueWeights = pgTable('venue_weights', {
  source: text().primaryKey(),
  minute: integer().notNull(),
  weight: integer().notNull(),
});

export const paperAccounts = pgTable(
  'paper_accounts',
  { owner: text().primaryKey(), document: jsonb().notNull(), watched: boolean().notNull() },
  (table) => [index().on(table.owner).where(sql`${table.watched}`)],
);
