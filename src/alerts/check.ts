import { startRun } from '../db/runs.ts';
import { MINUTE, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { RefusedError, VenueError } from '../venues/errors.ts';
import { LIVE_VENUES } from '../venues/registry.ts';
import type { Kind, Watch } from './condition.ts';
import { type Cursor, inTurn, saveCursor } from './cursors.ts';
import { checkCandles } from './feeds/candles.ts';
import { checkTape } from './feeds/tape.ts';
import { checkTickers } from './feeds/tickers.ts';
import { checkWallet } from './feeds/wallets.ts';
import { watchedKinds, watchesOf } from './watches.ts';

type Wanted = Pick<Watch, 'kind' | 'state'>;

/** What costs a call for each market or wallet, so that they take turns. */
interface Feed {
  name: Cursor['feed'];
  serves(wanted: Wanted): boolean;
  /** Calls a minute to one venue. Together with tickers, this leaves background budget for account notices. */
  perMinute: number;
  check(services: Services, venue: string, subject: string, watches: Watch[]): Promise<number>;
}

const FEEDS: Feed[] = [
  {
    name: 'candles',
    serves: ({ kind, state }) => kind === 'move' || (kind === 'price' && state === 'armed'),
    perMinute: 6,
    check: checkCandles,
  },
  { name: 'tape', serves: ({ kind }) => kind === 'whale' || kind === 'liquidation', perMinute: 3, check: checkTape },
  { name: 'wallets', serves: ({ kind }) => kind === 'wallet', perMinute: 30, check: checkWallet },
];

const TICKER_KINDS: Kind[] = ['price', 'funding'];
const TICKERS_EVERY = 6 * SECOND;
const FEEDS_EVERY = 20 * SECOND;
/** A late round makes up for at most this much of the time that it missed. */
const LONGEST_CREDIT = 4 * MINUTE;
const AT_ONCE = 3;
/** No call starts after this long, since messages wait for the end of the tick. */
const TIME_LIMIT = 3 * SECOND;

/** One tick's work on every venue, each by itself. Gives the number of webhook deliveries that it queued. */
export async function checkAlerts(services: Services): Promise<number> {
  const watched = await watchedKinds(services.db);
  return total(
    services,
    services.venues.ids.map((venue) =>
      checkVenue(
        services,
        venue,
        watched.filter((each) => each.venue === venue),
      ),
    ),
  );
}

async function checkVenue(services: Services, venue: string, wanted: Wanted[]): Promise<number> {
  // Tickers go first: they serve every market for one call, and if they fail the venue is spared the rest.
  const priced = wanted.filter(({ kind }) => TICKER_KINDS.includes(kind));
  const due = priced.length > 0 && (await startRound(services, venue, 'tickers', TICKERS_EVERY));
  const queued = due ? await checkTickers(services, venue, await listWatches(services, venue, priced)) : 0;
  const rounds = FEEDS.map((feed) => runRound(services, venue, feed, wanted.filter(feed.serves)));
  return queued + (await total(services, rounds));
}

async function runRound(services: Services, venue: string, feed: Feed, wanted: Wanted[]): Promise<number> {
  const { db, clock } = services;
  const credit = wanted.length > 0 && (await startRound(services, venue, feed.name, FEEDS_EVERY));
  if (!credit) return 0;
  const bySubject = new Map<string, Watch[]>();
  for (const watch of await listWatches(services, venue, wanted)) {
    bySubject.set(watch.subject, [...(bySubject.get(watch.subject) ?? []), watch]);
  }
  const allowed = Math.round((feed.perMinute * credit) / MINUTE);
  const queue = (await inTurn(db, venue, feed.name, [...bySubject.keys()])).slice(0, allowed);

  const started = performance.now();
  async function work(): Promise<number> {
    const subject = performance.now() - started < TIME_LIMIT ? queue.shift() : undefined;
    if (!subject) return 0;
    const queued = await feed.check(services, venue, subject, bySubject.get(subject) ?? []).catch((error: unknown) => {
      // With the budget spent it keeps its place. After any other failure it goes to the back, to hold up no other.
      if (error instanceof RefusedError && error.reason === 'rateLimited') throw error;
      services.log.warn({ err: error, venue, feed: feed.name }, 'could not check alerts');
      return 0;
    });
    await saveCursor(db, { venue, feed: feed.name, subject }, { triedAt: clock() });
    return queued + (await work());
  }
  return total(services, Array.from({ length: AT_ONCE }, work));
}

async function listWatches({ db }: Services, venue: string, wanted: Wanted[]): Promise<Watch[]> {
  return (await Promise.all(wanted.map(({ kind, state }) => watchesOf(db, venue, kind, state)))).flat();
}

/**
 * Of several instances that ask within `every`, one gets the time since the last round, and the others zero.
 * Time runs faster in proportion where the operator has raised the venue's budget.
 */
async function startRound(
  { db, clock, config }: Services,
  venue: string,
  feed: string,
  every: number,
): Promise<number> {
  const usual = LIVE_VENUES[venue]?.weightPerMinute;
  const pace = usual ? (config.venues[venue]?.weightPerMinute ?? usual) / usual : 1;
  const now = clock();
  const round = await startRun(db, `alerts:${venue}:${feed}`, every / pace, now);
  if (!round) return 0;
  const waited = Math.min(now - (round.previousAt ?? now - MINUTE), LONGEST_CREDIT) * pace;
  return Math.max(waited, every);
}

/** Waits for all. A venue's failure is logged, and any other is thrown. */
async function total({ log }: Services, work: Promise<number>[]): Promise<number> {
  let sum = 0;
  for (const result of await Promise.allSettled(work)) {
    if (result.status === 'fulfilled') sum += result.value;
    else if (result.reason instanceof VenueError) log.warn({ err: result.reason }, 'could not check alerts');
    else throw result.reason;
  }
  return sum;
}
