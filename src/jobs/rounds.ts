import { sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { type Envelope, queueName } from '../db/outbox.ts';
import { type Job, LEASE_SECONDS } from '../db/queue.ts';
import type { Destination, Platform } from '../lib/address.ts';
import type { Services } from '../services.ts';
import type { Presenter } from './notice.ts';
import { allowance, lockPlatform, postpone, prunePaces, RATES, readyAfter } from './pace.ts';

const RECEIPTS_AT_ONCE = 20;
const MOST_MERGED = 20;
/** Waiting for a few messages' worth costs fewer statements than sending each as soon as it may go. */
const SHORTEST_OVERALL_WAIT = 200;

/** The letters that become one message, oldest first. */
export type Parcel = [Job<Envelope>, ...Job<Envelope>[]];

/** Leased parcels to send side by side. If there are none, `wait` may say in how many milliseconds there will be. */
export interface Round {
  parcels: Parcel[];
  wait?: number;
}

/** Receipts are never paced or merged. */
export async function takeReceipts({ queue }: Services, platform: Platform): Promise<Round> {
  const jobs = await queue.take<Envelope>(queueName('receipts', platform), RECEIPTS_AT_ONCE);
  return { parcels: jobs.map((job) => [job]) };
}

/** One message each for the chats that have waited longest, as far as the flood limits allow. */
export function takeNotices(services: Services, platform: Platform, presenters: Presenter[]): Promise<Round> {
  const queue = queueName('notices', platform);
  const rates = RATES[platform];
  return services.db.transaction(async (tx) => {
    const readyAt = await lockPlatform(tx, platform);
    const now = services.clock();
    const room = allowance(rates.overall, readyAt, now);
    if (room === 0) return { parcels: [], wait: Math.max(readyAt - now, SHORTEST_OVERALL_WAIT) };

    const chats = await nextChats(tx, queue, now, room);
    const ready = chats.filter(({ wait }) => wait <= 0);
    if (ready.length === 0) return { parcels: [], wait: chats[0]?.wait };

    const due = await dueLetters(tx, queue, ready);
    const turns = ready.flatMap(({ chat, readyAt }) => {
      const [first, ...rest] = due.filter((job) => job.chat === chat);
      if (!first) return [];
      const merges = presenters.some(({ kind, merge }) => merge && kind.name === first.data.kind);
      const parcel: Parcel = merges ? gather(first, rest) : [first];
      const next = readyAfter(rates[first.data.to.kind], readyAt, now, 1);
      return { parcel, pace: { id: chat, readyAt: next, sentAt: now } };
    });
    const parcels = turns.map(({ parcel }) => parcel);
    const overall = { id: platform, readyAt: readyAfter(rates.overall, readyAt, now, turns.length) };
    await services.queue.lease(tx, queue, idsOf(parcels));
    await postpone(tx, [overall, ...turns.map(({ pace }) => pace)]);
    await prunePaces(tx, platform, now);
    return { parcels };
  });
}

export const idsOf = (parcels: Parcel[]): string[] => parcels.flat().map(({ id }) => id);

type Chat = { chat: string; readyAt: number; wait: number };

/**
 * A chat waits from its oldest letter or from its last message, whichever is later, so a flooded one goes to the back.
 * One with a message on its way is left out, which keeps its messages in order.
 */
const nextChats = (tx: Db, queue: string, now: number, limit: number): Promise<Chat[]> =>
  tx.execute<Chat>(sql`
    with backlog as (
      select singleton_key as chat, min(start_after) filter (where state < 'active') as due
      from pgboss.job where name = ${queue} and state <= 'active' group by singleton_key
      having bool_or(state < 'active')
        and not bool_or(state = 'active' and started_on > now() - ${LEASE_SECONDS} * interval '1 second')
    ), paced as (
      select chat, ${now}::float + extract(epoch from due - statement_timestamp())::float * 1000 as due,
        coalesce(extract(epoch from ready_at) * 1000, 0)::float as ready, extract(epoch from sent_at) * 1000 as sent
      from backlog left join paces on id = chat
    )
    select chat, ready as "readyAt", greatest(due, ready) - ${now}::float as wait
    from paced order by greatest(due, ready, sent) limit ${limit}`);

type Due = { id: string; data: Envelope; chat: string };

const dueLetters = (tx: Db, queue: string, chats: Chat[]): Promise<Due[]> =>
  tx.execute<Due>(sql`
    select id, data, chat from (
      select id, data, singleton_key as chat,
        row_number() over (partition by singleton_key order by created_on, data -> 'sequence') as place
      from pgboss.job
      where name = ${queue} and state < 'active' and start_after <= statement_timestamp()
        and singleton_key in ${chats.map(({ chat }) => chat)}
    ) as letters where place <= ${MOST_MERGED} order by place`);

const topicOf = (to: Destination): string | undefined => (to.kind === 'group' ? to.channel : undefined);

/** Nothing overtakes a notice of another kind in its topic, and a message can mention only one role. */
function gather(first: Job<Envelope>, later: Job<Envelope>[]): Parcel {
  const parcel: Parcel = [first];
  const { kind, to, batch, origin } = first.data;
  let { mention } = first.data;
  for (const job of later) {
    const letter = job.data;
    if (topicOf(letter.to) !== topicOf(to)) continue;
    if (letter.kind !== kind || origin || letter.origin) break;
    if (letter.batch !== batch || (mention && letter.mention && letter.mention !== mention)) continue;
    mention ??= letter.mention;
    parcel.push(job);
  }
  return parcel;
}
