import type { Db } from '../db/connect.ts';
import { lastRun, type Run, startRun } from '../db/runs.ts';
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

export const lastTick = (db: Db): Promise<Run | undefined> => lastRun(db, TICK);

/** Whether ticks come too rarely for anything that depends on them, such as an alert, to be on time. */
export async function ticksAreRare({ db, clock }: Services): Promise<boolean> {
  const run = await lastTick(db);
  return !run || Math.max(clock() - run.lastAt, run.lastAt - (run.previousAt ?? run.lastAt)) > LONGEST_USEFUL_GAP;
}
