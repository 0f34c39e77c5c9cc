import { eq, lte, sql } from 'drizzle-orm';
import type { Db } from './connect.ts';
import { runs } from './schema/operations.ts';

export type Run = typeof runs.$inferSelect;

/** Of several instances that ask within `every`, one gets the run. */
export async function startRun(db: Db, name: string, every: number, now: number): Promise<Run | undefined> {
  const [run] = await db
    .insert(runs)
    .values({ name, lastAt: now })
    .onConflictDoUpdate({
      target: runs.name,
      set: { lastAt: now, previousAt: sql`${runs.lastAt}` },
      // A scheduler's minute is never exact, and a run that is a moment early must not cost a whole period.
      setWhere: lte(runs.lastAt, now - Math.floor(every * 0.9)),
    })
    .returning();
  return run;
}

export async function lastRun(db: Db, name: string): Promise<Run | undefined> {
  const [run] = await db.select().from(runs).where(eq(runs.name, name));
  return run;
}
