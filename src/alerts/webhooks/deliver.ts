import { createHmac } from 'node:crypto';
import { eq } from 'drizzle-orm';
import type { Job } from '../../db/queue.ts';
import { webhooks } from '../../db/schema/alerts.ts';
import { HOUR, MINUTE, SECOND } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import type { Rule } from './address.ts';
import { type Delivery, QUEUE } from './events.ts';
import { type Outcome, post } from './post.ts';
import { secretOf, type Webhook } from './webhooks.ts';

/** The wait before each further attempt. */
const BACKOFF = [10 * SECOND, MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 6 * HOUR];
const BATCH = 50;
/** No batch starts after this long, since chat messages wait for the end of the tick. */
const TIME_LIMIT = 2 * SECOND;

export const succeeded = (outcome: Outcome): boolean =>
  'status' in outcome && outcome.status >= 200 && outcome.status < 300;

/** Posts what is due, each at least once. */
export async function deliverWebhooks(services: Services, rule: Rule): Promise<void> {
  const started = performance.now();
  while (performance.now() - started < TIME_LIMIT) {
    const batch = await services.queue.take<Delivery>(QUEUE, BATCH);
    // A job that fails on our side comes back when its lease ends.
    const logFailure = (err: unknown): void => services.log.error({ err }, 'could not deliver a webhook');
    await Promise.all(batch.map((job) => deliver(services, job, rule).catch(logFailure)));
    if (batch.length < BATCH) return;
  }
}

async function deliver(services: Services, { id: jobId, data }: Job<Delivery>, rule: Rule): Promise<void> {
  const { db, queue, clock } = services;
  const isIts = eq(webhooks.id, data.webhookId);
  const [webhook] = await db.select().from(webhooks).where(isIts);
  if (!webhook) return queue.finish(db, QUEUE, [jobId]);

  const outcome = await attempt(services, webhook, data, rule);
  const forbidden = 'failure' in outcome && outcome.failure === 'forbidden';
  const delay = data.retries && !forbidden && !succeeded(outcome) ? BACKOFF[data.attempts] : undefined;
  await db.transaction(async (tx) => {
    await tx.update(webhooks).set({ triedAt: clock(), outcome }).where(isIts);
    if (delay) await queue.add(tx, [{ queue: QUEUE, data: { ...data, attempts: data.attempts + 1 }, delay }]);
    await queue.finish(tx, QUEUE, [jobId]);
  });
}

function attempt(services: Services, webhook: Webhook, { id, body }: Delivery, rule: Rule): Promise<Outcome> {
  const timestamp = String(Math.floor(services.clock() / SECOND));
  const signature = createHmac('sha256', secretOf(services, webhook)).update(`${timestamp}.${body}`).digest('hex');
  const headers = {
    'content-type': 'application/json',
    'user-agent': 'outcry-bot',
    'outcry-delivery': id,
    'outcry-timestamp': timestamp,
    'outcry-signature': `sha256=${signature}`,
  };
  return post({ url: new URL(webhook.url), headers, body }, rule);
}
