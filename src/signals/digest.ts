import { createHash } from 'node:crypto';
import { and, eq, isNull, lt } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { scoreDays } from '../db/schema/signals.ts';
import type { Services } from '../services.ts';
import { dateOf, type IsoDate } from './calendar.ts';
import { canonical } from './canonical.ts';
import { knownAt } from './inputs.ts';

export type ScoreDay = typeof scoreDays.$inferSelect;

export async function findDay(db: Db, date: IsoDate): Promise<ScoreDay | undefined> {
  const [day] = await db.select().from(scoreDays).where(eq(scoreDays.date, date));
  return day;
}

/** SHA-256 over the day's scores and every input that was known when they were made. */
export async function digestOf(db: Db, { date, generatedAt, scores }: ScoreDay): Promise<`0x${string}`> {
  // Sorted here, since the database's order depends on its collation.
  const inputs = (await knownAt(db, generatedAt)).map(canonical).sort();
  const lines = [canonical({ date, generatedAt, scores }), ...inputs];
  return `0x${createHash('sha256').update(lines.join('\n')).digest('hex')}`;
}

/** Gives each day that is over its digest. */
export async function sealDays({ db, clock }: Services): Promise<void> {
  const unsealed = isNull(scoreDays.digest);
  const days = await db
    .select()
    .from(scoreDays)
    .where(and(unsealed, lt(scoreDays.date, dateOf(clock()))));
  for (const day of days) {
    await db
      .update(scoreDays)
      .set({ digest: await digestOf(db, day) })
      .where(and(unsealed, eq(scoreDays.date, day.date), eq(scoreDays.generatedAt, day.generatedAt)));
  }
}
