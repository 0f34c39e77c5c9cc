import { setTimeout as sleep } from 'node:timers/promises';
import type postgres from 'postgres';
import { type Figure, median, ms, times, whole } from '../rig/figure.ts';
import { call } from '../rig/http.ts';
import { CRON_SECRET, type Stage } from '../rig/stage.ts';

const SUBSCRIBERS = 50_000;
/** Longer than prices are cached. */
const PAUSE = 2100;

/** The subscribers are on Discord, which this instance does not serve, so a tick queues its messages and sends none. */
export async function alerts(stage: Stage): Promise<Figure[]> {
  const { venue, env } = await stage.fakes();
  const { url, sql } = await stage.database();
  const { port } = await stage.start('function', { ...env, DATABASE_URL: url });
  const tick = () => call(port, '/api/cron', { authorization: `Bearer ${CRON_SECRET}` });
  // Skips the checks of foreign keys, for this connection alone.
  await sql`set session_replication_role = replica`;
  await sql`
    with people as (
      insert into users (id, name, client_language, rate_count, rate_since, created_at)
      select 'discord:' || n, 'Reader', 'en', 0, now(), now() from generate_series(1, ${SUBSCRIBERS}) n returning id
    )
    insert into subscribers (id, user_id) select id, id from people`;

  async function measure(from: number, size: number) {
    await addAlerts(sql, from + 1, size, 1);
    await sql`vacuum analyze`;
    const samples = [];
    for (let round = 0; round < (stage.quick ? 2 : 4); round++) {
      await sleep(PAUSE);
      venue.reads.length = 0;
      const started = performance.now();
      await tick();
      samples.push(performance.now() - started);
      const { count } = await sql`delete from pgboss.job`;
      if (count !== size / 100) throw new Error(`${count} of ${size} alerts fired.`);
      await addAlerts(sql, 100, size, 100);
    }
    return { size, time: median(samples.slice(1)), calls: venue.reads.length };
  }

  const small = await measure(0, stage.quick ? 10_000 : 100_000);
  const large = await measure(small.size, small.size * 10);
  return [
    {
      name: `A tick over ${whole(small.size)} alerts, 1% firing`,
      result: `${ms(small.time)}, ${small.calls} venue calls`,
      target: 'Under 1 s',
      met: small.time < 1000,
    },
    {
      name: `The same over ${whole(large.size)}`,
      result: `${ms(large.time)}, ${large.calls} venue calls: ${times(large.time / small.time)}`,
      target: 'At most 10x, with the same calls',
      met: large.time <= small.time * 10 && large.calls === small.calls,
    },
  ];
}

/** Price alerts on five markets. Every hundredth lies below the price, and the others far above it. */
const addAlerts = (sql: postgres.Sql, first: number, last: number, step: number) => sql`
  insert into alerts (id, subscriber_id, venue, kind, subject, span, direction, level, bar, reset, state,
    armed_at, changed_at, created_at)
  select lpad(n::text, 24, '0'), 'discord:' || 1 + (n + n / 100) % ${SUBSCRIBERS}, 'hyperliquid', 'price',
    (array['BTC', 'ETH', 'SOL', 'kPEPE', 'HYPE'])[1 + n / 100 % 5], 0, 'up', level, level, level * 0.995, 'armed',
    now() - interval '1 hour', now(), now()
  from generate_series(${first}::int, ${last}::int, ${step}::int) n,
    lateral (select case when n % 100 = 0 then n * 1e-9 else 200000 + n end as level) chosen`;
