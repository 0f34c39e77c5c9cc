import { eq, lte, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { runs } from '../db/schema/operations.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { withPriority } from '../venues/http.ts';
import type { Task } from './task.ts';

const TICK = 'tick';
/** Beyond this gap between ticks, alerts and plans come too late to be of use. */
const LONGEST_USEFUL_GAP = 5 * MINUTE;

/** Runs every task that is due, side by side, and sends what each queues. Gives the names of those that failed. */
export async function tick(services: Services, tasks: Task[], flush: () => Promise<void>): Promise<string[]> {
  const { db, clock, log } = services;
  await startRun(db, TICK, 0, clock());
  const failed: string[] = [];
  async function attempt({ name, every, urgent, run }: Task): Promise<void> {
    try {
      if (every && !(await startRun(db, name, every, clock()))) return;
      await withPriority(urgent ? 'trader' : 'background', () => run(services));
    } catch (error) {
      log.error({ err: error, task: name }, 'task failed');
      failed.push(name);
    }
  }

  await Promise.all([
    // Receipts do not wait for the slowest task.
    Promise.all(tasks.filter((task) => task.urgent).map(attempt)).then(flush),
    ...tasks.filter((task) => !task.urgent).map(attempt),
  ]);
  await flush();
  return failed;
}

/** Of several instances that ask within `every`, one gets true. */
async function startRun(db: Db, name: string, every: number, now: number): Promise<boolean> {
  // A scheduler's minute is never exact, and a run that is a moment early must not cost a whole period.
  const since = now - every * 0.9;
  const started = await db
    .insert(runs)
    .values({ name, lastAt: now })
    .onConflictDoUpdate({
      target: runs.name,
      set: { lastAt: now, previousAt: sql`${runs.lastAt}` },
      setWhere: lte(runs.lastAt, since),
    })
    .returning({ name: runs.name });
  return started.length > 0;
}

export async function lastTick(db: Db): Promise<{ lastAt: number; previousAt: number | null } | undefined> {
  const [run] = await db.select().from(runs).where(eq(runs.name, TICK));
  return run;
}

/** Whether ticks come too rarely for anything that depends on them, such as an alert, to be on time. */
export async function ticksAreRare({ db, clock }: Services): Promise<boolean> {
  const run = await lastTick(db);
  return !run || Math.max(clock() - run.lastAt, run.lastAt - (run.previousAt ?? run.lastAt)) > LONGEST_USEFUL_GAP;
}
