import { index, integer, jsonb, numeric, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { Decimal } from '../../lib/decimal.ts';
import type { Language } from '../../lib/strings.ts';
import type { Market } from '../../venues/market.ts';
import { chatId, instant } from './columns.ts';
import { keys } from './keys.ts';
import { users } from './users.ts';

/** A Telegram group or channel, or a Discord server. Telegram can change the id, so references to it cascade on update. */
export const groups = pgTable(
  'groups',
  {
    id: chatId().primaryKey(),
    /** Its id before it became a supergroup, which old buttons and queued messages still hold. */
    formerId: chatId(),
    title: text(),
    /** Of a Telegram channel: who made the bot its admin. It is offered to them, and grants nothing. */
    addedBy: chatId().references(() => users.id, { onDelete: 'set null' }),
    /** Of public messages. Until it is set, an answer is in the language of whoever asked. */
    language: text().$type<Language>(),
    timeZone: text().notNull().default('UTC'),
    /** The forum topic or Discord channel for messages that name none of their own. */
    channel: text(),
    commandsOff: text().array().notNull().default([]),
    /** The coins that may be traded from here. Null allows all. */
    markets: text().array(),
    maxLeverage: integer(),
  },
  (table) => [index().on(table.formerId), index().on(table.addedBy)],
);

const groupId = () =>
  chatId()
    .notNull()
    .references(() => groups.id, { onUpdate: 'cascade', onDelete: 'cascade' });

const userId = () =>
  chatId()
    .notNull()
    .references(() => users.id, { onDelete: 'cascade' });

/** The channel that a person's admin commands act on, when they type them in private. */
export const managedChannels = pgTable('managed_channels', { userId: userId().primaryKey(), groupId: groupId() });

/** Who has joined which group's leaderboard. */
export const boardMembers = pgTable(
  'board_members',
  { groupId: groupId(), userId: userId(), joinedAt: instant().notNull() },
  (table) => [primaryKey({ columns: [table.groupId, table.userId] }), index().on(table.userId)],
);

/** An account whose fills are followed for a leaderboard. */
export const boardAccounts = pgTable(
  'board_accounts',
  {
    keyId: text()
      .primaryKey()
      .references(() => keys.id, { onDelete: 'cascade' }),
    dueAt: instant().notNull(),
    /** When the venue last answered. */
    readAt: instant(),
    /** When a paper account last started afresh. */
    resetAt: instant(),
  },
  (table) => [index().on(table.dueAt)],
);

/** Kept one by one, so that reading a fill twice counts it once, and a venue that forgets one takes nothing away. */
export const boardFills = pgTable(
  'board_fills',
  {
    keyId: text()
      .notNull()
      .references(() => boardAccounts.keyId, { onDelete: 'cascade' }),
    id: text().notNull(),
    time: instant().notNull(),
    /** Dollars, after the fee. */
    net: numeric().notNull(),
  },
  (table) => [primaryKey({ columns: [table.keyId, table.id] }), index().on(table.keyId, table.time)],
);

/** An open position or a closed trade, as it stood when its owner saw the preview. */
export interface SharedTrade {
  venue: string;
  market: Pick<Market, 'symbol' | 'kind' | 'base'>;
  /** Negative for a short. */
  size: Decimal;
  entryPrice: Decimal;
  /** The mark, or the price that it was closed at. */
  price: Decimal;
  /** Before fees. */
  pnl: Decimal;
  leverage?: number;
  closedAt?: number;
}

export const shares = pgTable(
  'shares',
  {
    id: text().primaryKey(),
    userId: userId(),
    trade: jsonb().$type<SharedTrade>().notNull(),
    /** Prices over the day up to then, to draw. */
    path: jsonb().$type<Decimal[]>().notNull(),
    createdAt: instant().notNull(),
    postedAt: instant(),
  },
  (table) => [index().on(table.userId), index().on(table.createdAt)],
);
