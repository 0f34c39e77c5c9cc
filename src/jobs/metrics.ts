import { sql } from 'drizzle-orm';
import { DAY, iso, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { lastTick } from './tick.ts';

type Sample = { label: string | null; value: string | number };

/** Prometheus text. Every figure is a gauge read from Postgres, so any instance gives the same answer. */
export async function metrics({ db, clock }: Services): Promise<string> {
  const now = clock();
  const [unsettled, oldest, outcomes, keys, queued, tick] = await Promise.all([
    db.execute<Sample>(sql`select null as label, count(*) as value from orders where state = 'claimed'`),
    db.execute<Sample>(sql`
      select null as label, coalesce(extract(epoch from ${iso(now)}::timestamptz - min(signed_at)), 0) as value
      from orders join legs on order_id = id where orders.state = 'claimed' and legs.state in ('signed', 'resent')`),
    db.execute<Sample>(sql`
      select step as label, count(*) as value from events where subject = 'leg' and at > ${iso(now - DAY)} group by step`),
    db.execute<Sample>(sql`select venue as label, count(*) as value from keys where status = 'active' group by venue`),
    db.execute<Sample>(
      sql`select name as label, count(*) as value from pgboss.job where state < 'completed' group by name`,
    ),
    lastTick(db),
  ]);

  return [
    gauge('orders_unsettled', 'Confirmed orders that are not finished.', '', unsettled),
    gauge('unknown_outcome_age_seconds', 'Age of the oldest action whose outcome is unknown.', '', oldest),
    gauge('leg_steps_last_day', 'Steps that legs took in the last 24 hours.', 'step', outcomes),
    gauge('active_keys', 'Keys that can be used.', 'venue', keys),
    gauge('queued_jobs', 'Messages and webhooks that wait to be sent.', 'queue', queued),
    gauge('last_tick_timestamp_seconds', 'When the last tick began.', '', [
      { label: null, value: (tick?.lastAt ?? 0) / SECOND },
    ]),
  ].join('');
}

function gauge(name: string, help: string, labelName: string, samples: Sample[]): string {
  const lines = samples.map(
    ({ label, value }) => `outcry_${name}${label === null ? '' : `{${labelName}=${JSON.stringify(label)}}`} ${value}\n`,
  );
  return `# HELP outcry_${name} ${help}\n# TYPE outcry_${name} gauge\n${lines.join('')}`;
}
