import { sql } from 'drizzle-orm';
import { bigint, index, numeric, pgTable, text } from 'drizzle-orm/pg-core';
import { chatId, instant } from './columns.ts';
import { keys } from './keys.ts';
import { users } from './users.ts';

/** A confirmed standing order to buy an amount each period. */
export const plans = pgTable(
  'plans',
  {
    id: text().primaryKey(),
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    /** The key that it was made with. A later one serves only if it is for the same wallet. */
    keyId: text()
      .notNull()
      .references(() => keys.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    marketId: text().notNull(),
    symbol: text().notNull(),
    amount: numeric().notNull(),
    /** In milliseconds. */
    period: bigint({ mode: 'number' }).notNull(),
    cap: numeric().notNull(),
    budget: numeric().notNull(),
    slippage: numeric().notNull(),
    createdAt: instant().notNull(),
    endsAt: instant().notNull(),

    state: text().$type<'offered' | 'declined' | 'active' | 'stopped' | 'finished'>().notNull(),
    /** The start of the first period that has been neither bought nor skipped. */
    nextAt: instant().notNull(),
    /** When the tick next looks at it: `nextAt`, or the end of a worker's lease. */
    dueAt: instant().notNull(),
    /** The reasons for a skip that the user has been given since the last buy. */
    told: text().array().notNull().default([]),
    /** The panic order that stopped it. */
    stoppedBy: text(),
  },
  (table) => [
    index().on(table.userId),
    index().on(table.keyId),
    index().on(table.dueAt).where(sql`${table.state} = 'active'`),
  ],
);
