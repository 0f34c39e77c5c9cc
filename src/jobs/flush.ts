import type { Messenger } from '../chat/messenger.ts';
import { type Envelope, type Lane, queueName } from '../db/outbox.ts';
import type { Platform } from '../lib/address.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { type Courier, deliver } from './delivery.ts';
import type { Presenter } from './notice.ts';

const BATCH = 20;
/** One flush stops taking work after this long, to end well within a serverless invocation. */
const TIME_LIMIT = 20 * SECOND;

export type Messengers = Partial<Record<Platform, () => Promise<Messenger>>>;

/** Gives the function that sends whatever is due. Each lane of each platform drains by itself, and it never throws. */
export function createFlush(services: Services, messengers: Messengers, presenters: Presenter[]): () => Promise<void> {
  const lanes: Lane[] = ['receipts', 'notices'];
  const drains = Object.entries(messengers).flatMap(([platform, load]) =>
    lanes.map((lane) => async (): Promise<void> => {
      const queue = queueName(lane, platform as Platform);
      try {
        await drain(services, queue, async () => ({ services, presenters, messenger: await load() }));
      } catch (error) {
        services.log.error({ err: error, queue }, 'could not drain a queue');
      }
    }),
  );
  return async () => {
    await Promise.all(drains.map((run) => run()));
  };
}

async function drain({ db, queue: jobs }: Services, queue: string, hire: () => Promise<Courier>): Promise<void> {
  const started = performance.now();
  while (performance.now() - started < TIME_LIMIT) {
    const batch = await jobs.take<Envelope>(queue, BATCH);
    if (batch.length === 0) return;
    const courier = await hire();
    await Promise.all(
      batch.map(async ({ id, data }) => {
        const retry = await deliver(courier, data);
        if (!retry) return jobs.finish(db, queue, [id]);
        await db.transaction(async (tx) => {
          await jobs.add(tx, [{ queue, data: retry.envelope, delay: retry.delay }]);
          await jobs.finish(tx, queue, [id]);
        });
      }),
    );
    if (batch.length < BATCH) return;
  }
}
