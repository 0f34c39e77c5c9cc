import { bigint, index, integer, pgTable, text } from 'drizzle-orm/pg-core';
import { instant } from './columns.ts';

/** Switches that the operator has turned on. */
export const flags = pgTable('flags', { name: text().$type<'paused'>().primaryKey() });

/** When the tick, and each of its periodic tasks, last started and started before that. */
export const runs = pgTable('runs', { name: text().primaryKey(), lastAt: instant().notNull(), previousAt: instant() });

/**
 * Each step of every confirmed order and each change of a key's status. Triggers write it and forbid changing it.
 * It names nobody, so it can outlive a user who asked to be forgotten.
 */
export const events = pgTable(
  'events',
  {
    id: bigint({ mode: 'number' }).primaryKey().generatedAlwaysAsIdentity(),
    at: instant().notNull(),
    subject: text().$type<'order' | 'leg' | 'key'>().notNull(),
    /** The id of the order or the key. */
    subjectId: text().notNull(),
    leg: integer(),
    step: text().notNull(),
  },
  (table) => [index().on(table.subjectId), index().using('brin', table.at)],
);
