import { bigint, boolean, integer, jsonb, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { Decimal } from '../../lib/decimal.ts';
import type { Network } from '../../venues/venue.ts';
import { chatId, instant } from './columns.ts';
import { users } from './users.ts';

/** When a chat, or a platform as a whole, may next be sent a notice. Only recent ones have a row. */
export const paces = pgTable('paces', {
  id: text().primaryKey(),
  readyAt: instant().notNull(),
  sentAt: instant(),
  /** When the platform last asked us to slow down in this chat. */
  refusedAt: instant(),
});

/** How far an account's fills have been dealt with. */
export interface Cursor {
  /** The time to read from. It trails the newest fill, since a venue may list an older one later. */
  since: number;
  /** The ids of the fills from `since` on that need no further notice. */
  seen: string[];
  /** How much of a resting order's receipt has been matched with fills, for the latest orders that traded in part. */
  matched: [orderId: string, size: Decimal][];
}

/** What was last seen of an account. */
export interface Sighting {
  /** These two change with a trade, and not with prices. */
  positions: string;
  holdings: string;
  /** Visits since it last changed. */
  quiet: number;
  /** `other`: some open order would change no perp position by filling. */
  orders: 'none' | 'perp' | 'other';
  /** The latest stops that were seen open, since a fill does not say that it came from one. */
  stops: { id: string; kind: 'tp' | 'sl' }[];
  /** The positions whose owner has been told that they near liquidation. */
  warned: string[];
}

/** A linked account that is watched for notices. It names no key, so that it outlasts a renewal. */
export const accountWatches = pgTable(
  'account_watches',
  {
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    network: text().$type<Network>().notNull(),
    owner: text().notNull(),
    linkedAt: instant().notNull(),
    visitedAt: instant().notNull(),
    /** Milliseconds between visits, while the venue's budget allows. */
    period: integer().notNull(),
    /** The key's nonce at the last visit. Another one means that the bot has acted for the account since. */
    nonce: bigint({ mode: 'number' }).notNull().default(0),
    /** The bot has acted, and no visit has succeeded since. */
    stirred: boolean().notNull().default(false),
    /** Of two visits that overlap, only the first to finish counts. */
    version: integer().notNull().default(0),
    cursor: jsonb().$type<Cursor>(),
    sighting: jsonb().$type<Sighting>(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.venue, table.network] })],
);
