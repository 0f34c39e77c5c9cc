import type { Services } from '../../services.ts';
import { readSnapshot, type Snapshot } from '../../signals/snapshot.ts';
import type { Reading } from '../condition.ts';
import { evaluate } from '../fire.ts';
import { watchesOf } from '../watches.ts';

/** Stands where other alerts have their venue: a score belongs to none. */
export const SCORE_SOURCE = 'sosovalue';

/** Nothing while the coin has no score, so an outage neither fires an alert nor re-arms one. */
export function scoreReadings(snapshot: Snapshot, coin: string): Reading[] {
  const score = snapshot.scores.find(({ symbol }) => symbol === coin)?.score ?? null;
  return score === null ? [] : [{ value: String(score), since: snapshot.generatedAt }];
}

export async function checkScores(services: Services): Promise<void> {
  const { db } = services;
  const snapshot = await readSnapshot(services);
  if (typeof snapshot === 'string') return;
  const watches = await Promise.all(
    (['armed', 'waiting'] as const).map((state) => watchesOf(db, SCORE_SOURCE, 'score', state)),
  );
  const observations = watches.flat().map((watch) => ({ watch, readings: scoreReadings(snapshot, watch.subject) }));
  if (observations.length > 0) await db.transaction((tx) => evaluate(services, tx, observations));
}
