import { setTimeout as sleep } from 'node:timers/promises';
import type { Messenger } from '../chat/messenger.ts';
import { type Lane, queueName } from '../db/outbox.ts';
import { LEASE_SECONDS } from '../db/queue.ts';
import type { Platform } from '../lib/address.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { deliver } from './delivery.ts';
import type { Presenter } from './notice.ts';
import { rhythm, SHORTEST_STINT } from './rhythm.ts';
import { idsOf, type Parcel, type Round, takeNotices, takeReceipts } from './rounds.ts';

/** What is held back for no longer than this is waited for, since the next flush may be a minute away. */
const PATIENCE = 2 * SECOND;
const NEVER = Number.POSITIVE_INFINITY;

const LANES: Record<Lane, (services: Services, platform: Platform, presenters: Presenter[]) => Promise<Round>> = {
  receipts: takeReceipts,
  notices: takeNotices,
};

export type Messengers = Partial<Record<Platform, () => Promise<Messenger>>>;

interface Route {
  lane: Lane;
  queue: string;
  take(): Promise<Round>;
  load(): Promise<Messenger>;
  /** A flush of this process is already waiting for the queue, so the others need not. */
  awaited?: boolean;
}

/** Gives the function that sends whatever is due. Each lane of each platform drains by itself, and it never throws. */
export function createFlush(services: Services, messengers: Messengers, presenters: Presenter[]): () => Promise<void> {
  const { log, queue: jobs } = services;
  const routes = Object.entries(messengers).flatMap(([platform, load]) =>
    Object.entries(LANES).map(
      ([lane, take]): Route => ({
        lane: lane as Lane,
        queue: queueName(lane as Lane, platform as Platform),
        take: () => take(services, platform as Platform, presenters),
        load,
      }),
    ),
  );
  const complain = (err: unknown): void => log.error({ err }, 'could not drain a queue');

  const mayGoOn = async (spent: number): Promise<boolean> =>
    spent < SHORTEST_STINT || spent < (await rhythm(services.db)).stint;

  async function send({ lane, queue, load }: Route, parcels: Parcel[]): Promise<void> {
    // A slow presenter and a slow platform can together outlast a lease.
    const renewal = setInterval(() => jobs.renew(queue, idsOf(parcels)).catch(complain), (LEASE_SECONDS * SECOND) / 4);
    try {
      const courier = { services, presenters, lane, queue, messenger: await load() };
      await Promise.all(parcels.map((parcel) => deliver(courier, parcel).catch(complain)));
    } finally {
      clearInterval(renewal);
    }
  }

  async function drain(route: Route, firstWait = NEVER): Promise<void> {
    const started = performance.now();
    let wait = firstWait;
    while (wait <= PATIENCE && (await mayGoOn(performance.now() - started))) {
      if (wait > 0) {
        if (route.awaited) return;
        route.awaited = true;
        // A timer may fire a millisecond early.
        await sleep(wait + 2);
        route.awaited = false;
      }
      const round = await route.take();
      if (round.parcels.length > 0) await send(route, round.parcels);
      wait = (round.parcels.length > 0 ? (await jobs.waits([route.queue])).get(route.queue) : round.wait) ?? NEVER;
    }
  }

  return async () => {
    const waits = await jobs.waits(routes.map(({ queue }) => queue)).catch(complain);
    await Promise.all(routes.map((route) => drain(route, waits?.get(route.queue)).catch(complain)));
  };
}
