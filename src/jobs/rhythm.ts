import type { Db } from '../db/connect.ts';
import { SECOND } from '../lib/time.ts';
import { lastTick } from './tick.ts';

export const SHORTEST_STINT = 3 * SECOND;
/** Two of these end well within a serverless invocation. */
const LONGEST_STINT = 20 * SECOND;

/**
 * The time between the last two ticks, and how long a backlog may be worked on at a stretch. A process runs one tick
 * at a time, so where ticks are frequent a long stint would hold up the orders that the next one settles.
 */
export async function rhythm(db: Db): Promise<{ gap: number; stint: number }> {
  const tick = await lastTick(db);
  const gap = tick?.previousAt ? tick.lastAt - tick.previousAt : Number.POSITIVE_INFINITY;
  return { gap, stint: Math.min(Math.max(gap / 3, SHORTEST_STINT), LONGEST_STINT) };
}
