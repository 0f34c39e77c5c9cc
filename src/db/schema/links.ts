import { index, integer, pgTable, text } from 'drizzle-orm/pg-core';
import type { Network } from '../../venues/venue.ts';
import { chatId, instant } from './columns.ts';
import { keys } from './keys.ts';
import { users } from './users.ts';

/** One visit to the link page: to connect a key, or to revoke one. */
export const links = pgTable(
  'links',
  {
    /** The SHA-256 of the token, which is not stored. */
    id: text().primaryKey(),
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    network: text().$type<Network>().notNull(),
    /** The key to revoke. Without it the link connects a new one. */
    revokes: text().references(() => keys.id, { onDelete: 'cascade' }),
    /** What `prepare` made, the new private key included. */
    sealedDraft: text(),
    attempts: integer().notNull().default(0),
    expiresAt: instant().notNull(),
    spentAt: instant(),
  },
  (table) => [index().on(table.userId), index().on(table.expiresAt)],
);
