import { checkScores } from '../alerts/feeds/scores.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { sealDays } from '../signals/digest.ts';
import { refreshScores } from '../signals/refresh.ts';
import { scoresAreOn } from '../signals/snapshot.ts';
import { rhythm } from './rhythm.ts';
import type { Task } from './task.ts';

async function refresh(services: Services): Promise<void> {
  if (!scoresAreOn(services.config)) return;
  await refreshScores(services, (await rhythm(services.db)).stint);
  await checkScores(services);
}

async function publishDigests(services: Services): Promise<void> {
  await sealDays(services);
  if (services.config.digest?.key) await (await import('../signals/chain.ts')).writeDigests(services);
}

export const signalTasks: Task[] = [
  { name: 'scores', every: MINUTE, run: refresh },
  { name: 'score-digests', every: 10 * MINUTE, run: publishDigests },
];
