import { integer, pgTable, text } from 'drizzle-orm/pg-core';
import type { Language } from '../../lib/strings.ts';
import { chatId } from './columns.ts';

/** A Telegram group or channel, or a Discord server. Telegram can change the id, so references to it cascade on update. */
export const groups = pgTable('groups', {
  id: chatId().primaryKey(),
  title: text(),
  /** Of public messages. Until it is set, an answer is in the language of whoever asked. */
  language: text().$type<Language>(),
  timeZone: text().notNull().default('UTC'),
  /** The forum topic or Discord channel for messages that name none of their own. */
  channel: text(),
  commandsOff: text().array().notNull().default([]),
  /** The coins that may be traded from here. Null allows all. */
  markets: text().array(),
  maxLeverage: integer(),
});
