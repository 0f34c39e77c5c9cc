import { sql } from 'drizzle-orm';
import { check, index, integer, jsonb, numeric, pgTable, primaryKey, text, uniqueIndex } from 'drizzle-orm/pg-core';
import type { Network } from '../../venues/venue.ts';
import { chatId, instant } from './columns.ts';
import { groups } from './groups.ts';
import { users } from './users.ts';

/** A person or a group that gets alerts. Times of day are minutes after local midnight. */
export const subscribers = pgTable(
  'subscribers',
  {
    id: text().primaryKey(),
    userId: chatId()
      .unique()
      .references(() => users.id, { onDelete: 'cascade' }),
    groupId: chatId()
      .unique()
      .references(() => groups.id, { onDelete: 'cascade', onUpdate: 'cascade' }),
    /** A person's. A group's is in `groups`. */
    timeZone: text().notNull().default('UTC'),
    quietFrom: integer(),
    quietTo: integer(),
    watchlist: jsonb().$type<{ venue: string; symbol: string }[]>().notNull().default([]),
    digestAt: integer(),
    digestChannel: text(),
    digestSetAt: instant(),
    /** The local day of the last digest, counted from 1970. */
    digestDay: integer(),
  },
  (table) => [
    check('subscribers_one_owner', sql`num_nonnulls(${table.userId}, ${table.groupId}) = 1`),
    index().on(table.digestAt).where(sql`${table.digestAt} is not null`),
  ],
);

export const alerts = pgTable(
  'alerts',
  {
    id: text().primaryKey(),
    subscriberId: text()
      .notNull()
      .references(() => subscribers.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    kind: text().$type<'price' | 'move' | 'funding' | 'whale' | 'liquidation' | 'wallet' | 'score'>().notNull(),
    /** A market's symbol, or a wallet's address. */
    subject: text().notNull(),
    /** A move's window in milliseconds, and zero for other kinds. */
    span: integer().notNull(),
    direction: text().$type<'up' | 'down' | 'either'>().notNull(),
    level: numeric().notNull(),
    /** The level, negated when the direction is down, so that every alert fires at or above its bar. */
    bar: numeric().notNull(),
    /** On the bar's scale: a waiting alert re-arms at or below this. Null for events, which have no way back. */
    reset: numeric(),
    /** Milliseconds. Null fires once. */
    cooldown: integer(),
    channel: text(),
    mention: text(),
    state: text().$type<'armed' | 'waiting' | 'paused'>().notNull(),
    /** Nothing earlier can fire it. It lies in the future during a cooldown. */
    armedAt: instant().notNull(),
    /** No earlier reading can re-arm it. */
    changedAt: instant().notNull(),
    createdAt: instant().notNull(),
  },
  ({ subscriberId, venue, kind, subject, span, direction, level, bar, reset, state }) => [
    uniqueIndex('alerts_once').on(subscriberId, venue, kind, subject, span, direction, level),
    index('alerts_armed').on(venue, kind, subject, span, direction, bar).where(sql`${state} = 'armed'`),
    index('alerts_waiting').on(venue, kind, subject, span, direction, reset).where(sql`${state} = 'waiting'`),
  ],
);

/** How far each market's candles or tape, and each wallet, has been read. */
export const cursors = pgTable(
  'alert_cursors',
  {
    venue: text().notNull(),
    feed: text().$type<'candles' | 'tape' | 'wallets'>().notNull(),
    subject: text().notNull(),
    /** Its last turn, whatever came of it. */
    triedAt: instant(),
    readAt: instant(),
    /** A wallet's signed sizes by market id. */
    positions: jsonb().$type<Record<string, string>>(),
  },
  (table) => [primaryKey({ columns: [table.venue, table.feed, table.subject] })],
);

/** Where a subscriber's alerts are posted. */
export const webhooks = pgTable(
  'webhooks',
  {
    id: text().primaryKey(),
    subscriberId: text()
      .notNull()
      .unique()
      .references(() => subscribers.id, { onDelete: 'cascade' }),
    /** Who set it. The secret is sealed to this and the next two columns, as every sealed value is. */
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    network: text().$type<Network>().notNull(),
    url: text().notNull(),
    sealedSecret: text().notNull(),
    /** The SHA-256 of the token of the page that shows the secret. Null once it has been shown. */
    pageHash: text().unique(),
    createdAt: instant().notNull(),
    triedAt: instant(),
    /** An HTTP status, or why there was none. */
    outcome: jsonb().$type<{ status: number } | { failure: 'forbidden' | 'timeout' | 'unreachable' }>(),
  },
  (table) => [index().on(table.userId)],
);
