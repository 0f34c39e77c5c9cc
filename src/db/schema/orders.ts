import { sql } from 'drizzle-orm';
import { boolean, index, integer, jsonb, numeric, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { MessageRef } from '../../lib/address.ts';
import type { Decimal } from '../../lib/decimal.ts';
import type { AnyAction, Rejection, Result } from '../../venues/action.ts';
import { chatId, instant } from './columns.ts';
import { keys } from './keys.ts';
import { plans } from './plans.ts';
import { users } from './users.ts';

/** What a trade's card says beyond its signed terms. */
export interface Estimate {
  value: Decimal;
  fee: Decimal;
  /** The average price from walking the book, and how far that is from the middle. Absent if nothing would trade now. */
  expected?: { price: Decimal; impact: Decimal; size: Decimal };
  /** Set on a market order: how far its worst price is from the best one on offer. */
  slippage?: Decimal;
  /** Signed sizes. On spot, the holding. */
  before: Decimal;
  after: Decimal;
  leverage?: number;
  margin?: Decimal;
  liquidationPrice?: Decimal;
  restsUntil?: number;
  topOnly?: boolean;
}

export interface Details {
  estimate?: Estimate;
  /** The result of the whole position if its take-profit or stop-loss fires at the trigger price. */
  pnlAt?: { tp?: Decimal; sl?: Decimal };
  /** With `best`: the other venues, each with its price after fees and how much more it would cost. */
  runnersUp?: { venue: string; price: Decimal; extraCost: Decimal; topOnly?: boolean; partial: boolean }[];
  /** How much of a resting entry had filled when its stops were last seen to stand. */
  guardedSize?: Decimal;
  /** Names of the venues and markets that a panic or `best` had to leave out. */
  missed?: string[];
}

/** `notSent`: it never left us. `absent`: it may have, but the venue has provably never run it. */
export type Outcome =
  | (Result & { missingSince?: number })
  | Rejection
  | { status: 'absent' }
  | { status: 'notSent'; cause: 'unreachable' | 'interrupted' | 'skipped' | 'noKey' | 'planStopped' };

/** One confirmation card, and all that follows from it. */
export const orders = pgTable(
  'orders',
  {
    id: text().primaryKey(),
    userId: chatId()
      .notNull()
      .references(() => users.id, { onDelete: 'cascade' }),
    /** The key of the first leg, whose limits apply. */
    keyId: text()
      .notNull()
      .references(() => keys.id, { onDelete: 'cascade' }),
    /** Set on an order that a plan placed. */
    planId: text().references(() => plans.id, { onDelete: 'cascade' }),
    kind: text().$type<'trade' | 'stops' | 'cancel' | 'leverage' | 'panic' | 'quote' | 'transfer'>().notNull(),
    state: text().$type<'quoted' | 'claimed' | 'done' | 'cancelled' | 'expired'>().notNull(),
    /** The command line that makes a fresh card. */
    command: text().notNull(),
    details: jsonb().$type<Details>().notNull(),
    /** The value that counts against the limits. Null on what only takes risk off, which passes every limit. */
    risk: numeric(),
    leverage: integer(),
    createdAt: instant().notNull(),
    expiresAt: instant().notNull(),

    claimedAt: instant(),
    /** When the tick takes it over, unless it is done by then. */
    dueAt: instant(),
    reply: jsonb().$type<{ origin?: MessageRef; inGroup: boolean }>(),
    /** The interim receipt that was last queued. */
    reported: text().$type<'checking' | 'resting'>(),
    /** Read from the venue after a fill, if it answered. */
    positionAfter: numeric(),
  },
  (table) => [
    index().on(table.userId, table.claimedAt),
    index().on(table.keyId),
    index().on(table.planId).where(sql`${table.planId} is not null`),
    index().on(table.dueAt).where(sql`${table.state} = 'claimed'`),
    index().on(table.expiresAt).where(sql`${table.claimedAt} is null`),
  ],
);

/** One action of an order. It is signed at most once. */
export const legs = pgTable(
  'legs',
  {
    orderId: text()
      .notNull()
      .references(() => orders.id, { onDelete: 'cascade' }),
    position: integer().notNull(),
    keyId: text()
      .notNull()
      .references(() => keys.id, { onDelete: 'cascade' }),
    venue: text().notNull(),
    action: jsonb().$type<AnyAction>().notNull(),
    /** An earlier leg that has to take effect first. */
    needs: integer(),
    /** It only takes risk off, so the tick may start it after a crash. */
    protective: boolean().notNull(),
    clientId: text().notNull(),

    state: text().$type<'waiting' | 'signed' | 'resent' | 'settled'>().notNull(),
    /** Text, since jsonb would reorder the keys of what was signed. */
    payload: text(),
    signedAt: instant(),
    deadline: instant(),
    outcome: jsonb().$type<Outcome>(),
  },
  (table) => [
    primaryKey({ columns: [table.orderId, table.position] }),
    index('legs_venue_order_index').on(table.keyId, sql`(${table.outcome} ->> 'orderId')`),
  ],
);
