import { and, eq, isNotNull, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { defineNotice } from '../db/outbox.ts';
import { subscribers } from '../db/schema/alerts.ts';
import { groups } from '../db/schema/groups.ts';
import type { Destination } from '../lib/address.ts';
import { HOUR, iso, MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { MINUTES_A_DAY, wallMinutes } from './local-time.ts';
import {
  addressTo,
  among,
  changeSubscriber,
  channelOf,
  type Recipient,
  recipient,
  type Subscriber,
  ZONE,
} from './subscribers.ts';
import { type Quoted, readQuotes } from './watchlist.ts';

export interface Digest {
  /** The local day, counted from 1970. */
  day: number;
  markets: Quoted[];
  staleAt: number;
}

export const digestNotice = defineNotice<Digest>('digest');

/** Longer than the hour that a change to summer time skips. */
const STALE_AFTER = 2 * HOUR;
/** How long a digest waits for a venue before it goes without that venue's prices. */
const PATIENCE = 15 * MINUTE;
const BATCH = 5000;

/** `at` is minutes after local midnight, or null for none. */
export const setDigest = ({ db, clock }: Services, chat: Destination, at: number | null): Promise<Subscriber> =>
  changeSubscriber(db, chat, ({ digestAt }) => ({
    digestChannel: channelOf(chat),
    ...(at !== digestAt && { digestAt: at, digestSetAt: clock(), digestDay: null }),
  }));

export async function queueDigests(services: Services): Promise<void> {
  const { db, clock, outbox } = services;
  const now = clock();
  const due = await dueDigests(db, now);
  if (due.length === 0) return;
  const { quote, down } = await readQuotes(
    services,
    due.flatMap(({ watchlist }) => watchlist),
  );
  const ready = due.filter(
    ({ watchlist, late }) => late >= PATIENCE || !watchlist.some(({ venue }) => down.includes(venue)),
  );

  for (const day of new Set(ready.map((each) => each.day))) {
    const ofDay = ready.filter((each) => each.day === day);
    await db.transaction(async (tx) => {
      // Of two overlapping ticks, the second finds the day taken.
      const taken = await tx
        .update(subscribers)
        .set({ digestDay: day })
        .where(
          and(
            among(
              subscribers.id,
              ofDay.map(({ id }) => id),
            ),
            notSentOn(sql`${day}`),
          ),
        )
        .returning({ id: subscribers.id });
      const ids = new Set(taken.map(({ id }) => id));
      const letters = ofDay
        .filter(({ id }) => ids.has(id))
        .map(({ who, watchlist, late }) => ({
          ...addressTo(who, now),
          data: { day, markets: watchlist.map(quote), staleAt: now - late + STALE_AFTER },
        }));
      await outbox.put(tx, digestNotice, letters);
    });
  }
}

const notSentOn = (day: SQL): SQL => sql`coalesce(${subscribers.digestDay}, 0) < ${day}`;

type Due = Pick<Subscriber, 'id' | 'watchlist'> & { who: Recipient; day: number; late: number };

/** Goes by each zone's wall clock and stores no next time, so no change of the clock or the zone can leave one wrong. */
async function dueDigests(db: Db, now: number): Promise<Due[]> {
  const inGroup = eq(groups.id, subscribers.groupId);
  const wanted = isNotNull(subscribers.digestAt);
  const zones = await db.selectDistinct({ zone: ZONE }).from(subscribers).leftJoin(groups, inGroup).where(wanted);
  if (zones.length === 0) return [];

  const clocks = JSON.stringify(Object.fromEntries(zones.map(({ zone }) => [zone, wallMinutes(zone, now)])));
  const elapsed = sql`((${clocks}::text::jsonb ->> ${ZONE})::int - ${subscribers.digestAt})`;
  const day = sql<number>`${elapsed} / ${MINUTES_A_DAY}::int`;
  const late = sql<number>`${elapsed} % ${MINUTES_A_DAY}::int * ${MINUTE}::int`;
  const dueAt = sql`${iso(now - (now % MINUTE))}::timestamptz - ${late} * interval '1 millisecond'`;
  const { id, watchlist, digestChannel, digestSetAt } = subscribers;
  return db
    .select({ id, watchlist, day, late, who: recipient(digestChannel) })
    .from(subscribers)
    .leftJoin(groups, inGroup)
    .where(and(wanted, notSentOn(day), sql`${late} < ${STALE_AFTER}`, sql`${digestSetAt} <= ${dueAt}`))
    .limit(BATCH);
}
