import { and, desc, isNull, lt, sql } from 'drizzle-orm';
import type { Config } from '../config/config.ts';
import type { Db } from '../db/connect.ts';
import { scoreDays } from '../db/schema/signals.ts';
import { HOUR } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { dateOf, type IsoDate } from './calendar.ts';
import type { Coin } from './coins.ts';
import type { Score } from './score.ts';

export interface Snapshot {
  generatedAt: number;
  /** The tick has not renewed it lately, so its sources have not faded as they should. */
  outdated: boolean;
  scores: Score[];
}

/** `off` without a key, `waiting` before the first refresh. */
export type Absence = 'off' | 'waiting';

export type PastScore = Omit<Score, 'symbol' | 'sources'> & { date: IsoDate; digest: string | null };

const OUTDATED_AFTER = 2 * HOUR;
const HISTORY_DAYS = 365;

export const scoresAreOn = (config: Config): boolean => config.sosovalue?.apiKey !== undefined;

/** What every surface shows. It reads one stored row, and never the API. */
export async function readSnapshot({ config, db, clock }: Services): Promise<Snapshot | Absence> {
  if (!scoresAreOn(config)) return 'off';
  const [day] = await db.select().from(scoreDays).orderBy(desc(scoreDays.date)).limit(1);
  if (!day) return 'waiting';
  const { generatedAt, scores } = day;
  return { generatedAt, outdated: clock() - generatedAt > OUTDATED_AFTER, scores: scores as Score[] };
}

export function scoreOf({ scores }: Snapshot, coin: Coin): Score {
  const score = scores.find(({ symbol }) => symbol === coin);
  if (!score) throw new Error(`The snapshot lacks ${coin}.`);
  return score;
}

export async function saveSnapshot(db: Db, scores: Score[], generatedAt: number): Promise<void> {
  await db
    .insert(scoreDays)
    .values({ date: dateOf(generatedAt), generatedAt, scores })
    .onConflictDoUpdate({
      target: scoreDays.date,
      set: { generatedAt, scores },
      setWhere: and(isNull(scoreDays.digest), lt(scoreDays.generatedAt, generatedAt)),
    });
}

/** The score as it was recorded on each day, oldest first. Nothing is computed after the fact. */
export async function readHistory({ config, db }: Services, coin: Coin): Promise<PastScore[]> {
  if (!scoresAreOn(config)) return [];
  const ofCoin = sql<Score>`(select each - 'sources' from jsonb_array_elements(${scoreDays.scores}) each where each->>'symbol' = ${coin})`;
  const days = await db
    .select({ date: scoreDays.date, digest: scoreDays.digest, reading: ofCoin.mapWith(scoreDays.scores) })
    .from(scoreDays)
    .orderBy(desc(scoreDays.date))
    .limit(HISTORY_DAYS);
  return days.toReversed().map(({ date, digest, reading }) => {
    const { score, z, direction, confidence } = reading as Score;
    return { date, score, z, direction, confidence, digest };
  });
}
