import type { Db } from '../../db/connect.ts';
import { randomId } from '../../lib/random.ts';
import { iso, SECOND } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import type { Condition, Reading } from '../condition.ts';

export const QUEUE = 'webhooks';

export type Event = { type: 'test' } | { type: 'alert'; alert: object; observed: object };

/** A job. Its id and body are the same on every attempt. */
export interface Delivery {
  id: string;
  webhookId: string;
  body: string;
  attempts: number;
  /** A test is tried once. */
  retries: boolean;
}

/** Receivers rely on these names, which docs/alerts.md lists. */
export function alertEvent({ venues }: Services, id: string, condition: Condition, reading: Reading): Event {
  const { kind, venue, subject, direction, level, span } = condition;
  const { value, since, past = false, price, side, changes } = reading;
  const network = kind === 'score' ? undefined : venues.mode(venue);
  const terms = kind === 'wallet' ? { address: subject } : { market: subject, direction, level };
  return {
    type: 'alert',
    alert: { id, kind, venue, network, ...terms, window_seconds: span / SECOND || undefined },
    observed: { value, at: iso(since), past, price, side, changes },
  };
}

export function queueEvents(
  { queue, clock }: Services,
  tx: Db,
  events: { webhookId: string; event: Event }[],
): Promise<void> {
  const jobs = events.map(({ webhookId, event }) => {
    const id = randomId();
    const body = JSON.stringify({ id, created_at: iso(clock()), ...event });
    return {
      queue: QUEUE,
      data: { id, webhookId, body, attempts: 0, retries: event.type !== 'test' } satisfies Delivery,
    };
  });
  return queue.add(tx, jobs);
}
