import { index, integer, jsonb, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { JsonObject } from '../../lib/json.ts';
import type { Language } from '../../lib/strings.ts';
import { chatId, instant } from './columns.ts';

export const users = pgTable('users', {
  id: chatId().primaryKey(),
  name: text().notNull(),
  /** Chosen with /lang. Until then the client's language is used. */
  language: text().$type<Language>(),
  clientLanguage: text().$type<Language>().notNull(),
  defaultVenue: text(),
  settings: jsonb().$type<JsonObject>().notNull().default({}),
  /** Updates since `rateSince`, for the limit per minute. */
  rateCount: integer().notNull(),
  rateSince: instant().notNull(),
  createdAt: instant().notNull(),
});

/** Updates that were handled, kept for as long as a platform may deliver them again. */
export const updates = pgTable('updates', { id: text().primaryKey(), seenAt: instant().notNull() }, (table) => [
  index().on(table.seenAt),
]);

/** What a card's buttons do, and its further pages. A button carries only the id of this row and a position. */
export const cards = pgTable(
  'cards',
  {
    id: text().primaryKey(),
    userId: chatId().references(() => users.id, { onDelete: 'cascade' }),
    content: jsonb().notNull(),
    expiresAt: instant().notNull(),
  },
  (table) => [index().on(table.expiresAt), index().on(table.userId)],
);

/** Chats that refuse our messages. `channel` is empty for the chat as a whole. */
export const unreachable = pgTable(
  'unreachable',
  { id: chatId().notNull(), channel: text().notNull(), since: instant().notNull() },
  (table) => [primaryKey({ columns: [table.id, table.channel] })],
);
