import { gt } from 'drizzle-orm';
import { scoreFeeds } from '../db/schema/signals.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { NotSentError, RefusedError, VenueError } from '../venues/errors.ts';
import { COINS } from './coins.ts';
import { FEEDS, type Feed, toInputs } from './feeds.ts';
import { knownAt, storeInputs } from './inputs.ts';
import { scoreCoin } from './score.ts';
import { saveSnapshot } from './snapshot.ts';
import { createSosovalue, type Get } from './sosovalue.ts';

/** If every feed failed for a month, this would still keep within the plan's 100,000 calls. */
const RETRY = 15 * MINUTE;

/** Fetches the feeds that are due, for `stint` milliseconds at most, and scores what is then known. */
export async function refreshScores(services: Services, stint: number): Promise<void> {
  const { db, clock } = services;
  const deadline = clock() + stint;
  const resting = await db.select().from(scoreFeeds).where(gt(scoreFeeds.dueAt, clock()));
  const due = FEEDS.filter(({ name }) => !resting.some(({ feed }) => feed === name));
  if (due.length === 0) return;

  const get = createSosovalue(services);
  for (const feed of due) {
    if ((await fetchFeed(services, get, feed)) === 'stop' || clock() > deadline) break;
  }
  const now = clock();
  const inputs = toInputs(await knownAt(db, now));
  const scores = COINS.map((coin) => scoreCoin(coin, inputs, now));
  await saveSnapshot(db, scores, now);
}

/** A feed that fails keeps its stored figures, which fade as they age. */
async function fetchFeed({ db, clock, log }: Services, get: Get, feed: Feed): Promise<'next' | 'stop'> {
  const restFor = (span: number): Promise<unknown> => {
    const dueAt = clock() + span;
    return db
      .insert(scoreFeeds)
      .values({ feed: feed.name, dueAt })
      .onConflictDoUpdate({ target: scoreFeeds.feed, set: { dueAt } });
  };
  try {
    const items = await feed.fetch(get, clock());
    await storeInputs(db, feed, items, clock());
    await restFor(feed.every);
    return 'next';
  } catch (error) {
    if (!(error instanceof VenueError)) throw error;
    const reason = error instanceof RefusedError ? error.reason : undefined;
    if (reason === 'keyRevoked') log.error({ err: error }, 'SoSoValue does not accept SOSOVALUE_API_KEY');
    else log.warn({ err: error, feed: feed.name }, 'a score feed was not refreshed');
    // These are no fault of this feed's. It stays due, so the next run resumes with it.
    if (reason === 'rateLimited' || reason === 'keyRevoked' || error instanceof NotSentError) return 'stop';
    await restFor(RETRY);
    return 'next';
  }
}
