import { sql } from 'drizzle-orm';
import {
  bigint,
  boolean,
  index,
  integer,
  jsonb,
  numeric,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from 'drizzle-orm/pg-core';
import type { JsonObject } from '../../lib/json.ts';
import type { Powers } from '../../venues/link.ts';
import type { Network } from '../../venues/venue.ts';
import { chatId, instant } from './columns.ts';
import { users } from './users.ts';

/** A user's credential for one venue, with its limits. Paper accounts have one too, with nothing sealed. */
export const keys = pgTable(
  'keys',
  {
    id: text().primaryKey(),
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    network: text().$type<Network>().notNull(),
    /** Only `active` signs. `disabled` still reads, to settle its orders. `erased` has lost its secrets. */
    status: text().$type<'active' | 'disabled' | 'erased'>().notNull(),
    owner: text().notNull(),
    signer: text().notNull(),
    profile: jsonb().$type<JsonObject>().notNull(),
    powers: jsonb().$type<Powers>().notNull(),
    sealedSecret: text(),
    sealedReadSecret: text(),
    expiresAt: instant(),
    createdAt: instant().notNull(),
    /** When the venue is next asked whether the key still stands. Never, on paper. */
    checkAt: instant(),
    /** The last warning that it is about to expire. */
    warnedAt: instant(),
    /** Since when a disabled key waits only for its orders: it is gone at the venue, or the user skipped revoking it. */
    releasedAt: instant(),
    /** It is an address with the user's gas on it, which goes back to them before the key is erased. */
    holdsGas: boolean().notNull().default(false),

    nonce: bigint({ mode: 'number' }).notNull().default(0),
    /** A lease, on venues where a key sends one action at a time. */
    busyUntil: instant(),

    maxOrder: numeric().notNull(),
    maxDay: numeric().notNull(),
    maxLeverage: integer().notNull(),
    /** The value of orders confirmed on `spentDay`, counted in UTC days since 1970. */
    spent: numeric().notNull().default('0'),
    spentDay: integer().notNull().default(0),
  },
  (table) => [
    uniqueIndex().on(table.userId, table.venue, table.network).where(sql`${table.status} = 'active'`),
    index().on(table.userId),
    index().on(table.owner),
    index().on(table.checkAt),
    index().on(table.expiresAt).where(sql`${table.status} <> 'erased'`),
    index().on(table.releasedAt).where(sql`${table.status} = 'disabled'`),
  ],
);

/** The transaction nonces that a key has signed with lately, on venues where it sends transactions. */
export const chainNonces = pgTable(
  'chain_nonces',
  {
    keyId: text()
      .notNull()
      .references(() => keys.id, { onDelete: 'cascade' }),
    nonce: bigint({ mode: 'number' }).notNull(),
    /** The leg that signed with it last. */
    clientId: text().notNull(),
    /** That leg's deadline, or null if its bytes are known not to have reached the chain. */
    heldUntil: instant(),
    /** How many legs have signed with it. */
    tries: integer().notNull(),
  },
  (table) => [primaryKey({ columns: [table.keyId, table.nonce] })],
);
