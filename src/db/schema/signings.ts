import { pgTable, text } from 'drizzle-orm/pg-core';
import { orders } from './orders.ts';

/** The way to the page where a wallet signs one order. It works for as long as that order is `quoted`. */
export const signings = pgTable('signings', {
  /** The SHA-256 of the token, which is not stored. */
  id: text().primaryKey(),
  orderId: text()
    .notNull()
    .unique()
    .references(() => orders.id, { onDelete: 'cascade' }),
});
