import { and, eq, lt, notExists, type SQL } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { alerts, cursors } from '../db/schema/alerts.ts';
import { DAY } from '../lib/time.ts';

export type Cursor = typeof cursors.$inferSelect;
export type CursorKey = Pick<Cursor, 'venue' | 'feed' | 'subject'>;

const isCursor = ({ venue, feed, subject }: CursorKey): SQL | undefined =>
  and(eq(cursors.venue, venue), eq(cursors.feed, feed), eq(cursors.subject, subject));

export async function findCursor(db: Db, key: CursorKey): Promise<Cursor | undefined> {
  const [cursor] = await db.select().from(cursors).where(isCursor(key));
  return cursor;
}

/** Makes the row if it is missing, and locks it. */
export async function saveCursor(db: Db, key: CursorKey, change: Partial<Cursor>): Promise<Cursor | undefined> {
  const [cursor] = await db
    .insert(cursors)
    .values({ ...key, ...change })
    .onConflictDoUpdate({ target: [cursors.venue, cursors.feed, cursors.subject], set: { ...key, ...change } })
    .returning();
  return cursor;
}

/** Leaves one that exists where it is. */
export async function startCursor(db: Db, key: CursorKey, readAt: number): Promise<void> {
  await db
    .insert(cursors)
    .values({ ...key, readAt })
    .onConflictDoNothing();
}

/** Those that have waited longest for a turn come first. */
export async function inTurn(db: Db, venue: string, feed: Cursor['feed'], subjects: string[]): Promise<string[]> {
  const rows = await db
    .select({ subject: cursors.subject, triedAt: cursors.triedAt })
    .from(cursors)
    .where(and(eq(cursors.venue, venue), eq(cursors.feed, feed)));
  const tried = new Map(rows.map(({ subject, triedAt }) => [subject, triedAt]));
  return subjects.toSorted((a, b) => (tried.get(a) ?? 0) - (tried.get(b) ?? 0));
}

export async function pruneCursors(db: Db, now: number): Promise<void> {
  const itsAlerts = db
    .select()
    .from(alerts)
    .where(and(eq(alerts.venue, cursors.venue), eq(alerts.subject, cursors.subject)));
  await db.delete(cursors).where(and(lt(cursors.readAt, now - DAY), notExists(itsAlerts)));
}
