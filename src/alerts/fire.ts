import type Big from 'big.js';
import { and, eq, isNotNull, isNull, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { defineNotice } from '../db/outbox.ts';
import { alerts, subscribers, webhooks } from '../db/schema/alerts.ts';
import { groups } from '../db/schema/groups.ts';
import { decimal } from '../lib/decimal.ts';
import { iso } from '../lib/time.ts';
import type { Services } from '../services.ts';
import {
  type Condition,
  conditionOf,
  measure,
  type Observation,
  type Reading,
  strongest,
  type Watch,
} from './condition.ts';
import { addressTo, among, recipient } from './subscribers.ts';
import { alertEvent, queueEvents } from './webhooks/events.ts';

/** All that a message needs, since an alert that fires once is gone by the time that it is sent. */
export interface Firing {
  condition: Condition;
  reading: Reading;
  repeats: boolean;
  firedAt: number;
}

export const alertNotice = defineNotice<Firing>('alert');

interface Probe {
  watch: Watch;
  reading: Reading;
}

/**
 * Fires every armed alert that these observations meet, re-arms those that they show to be clearly back, and queues
 * the messages, all in the caller's transaction. Gives the number of webhook deliveries that it queued.
 */
export async function evaluate(services: Services, tx: Db, observations: Observation[]): Promise<number> {
  const now = services.clock();
  const inState = (state: Watch['state']): Observation[] => observations.filter(({ watch }) => watch.state === state);
  await rearm(tx, inState('waiting').flatMap(latest), now);
  const due = await lockDue(tx, inState('armed').flatMap(records));
  return due.size > 0 ? fire(services, tx, due, now) : 0;
}

function latest({ watch, readings }: Observation): Probe[] {
  const reading = strongest(
    watch.direction,
    readings.filter(({ past }) => !past),
  );
  return reading ? [{ watch, reading }] : [];
}

/** Newest first, leaving out each reading that a later one equals or beats: it could fire nothing more. */
function records({ watch, readings }: Observation): Probe[] {
  const probes: Probe[] = [];
  let best: Big | undefined;
  for (const reading of readings.toSorted((a, b) => b.since - a.since)) {
    const measured = measure(watch.direction, reading.value);
    if (best?.gte(measured)) continue;
    best = measured;
    probes.push({ watch, reading });
  }
  return probes;
}

/** Each alert that passes `test` for a probe. One that an overlapping tick holds is left to that tick. */
function matching(probes: Probe[], test: SQL): SQL {
  const rows = probes.map(({ watch, reading }, position) => ({
    ...watch,
    position,
    measure: decimal(measure(watch.direction, reading.value)),
    since: iso(reading.since),
  }));
  return sql`
    select hit.id, probe.position
    from jsonb_to_recordset(${JSON.stringify(rows)}::text::jsonb) as probe(
      position int, venue text, kind text, subject text, span int, direction text, measure numeric, since timestamptz
    ), lateral (
      select id from alerts
      where (venue, kind, subject, span, direction) = (probe.venue, probe.kind, probe.subject, probe.span, probe.direction)
        and ${test}
      for update skip locked
    ) hit`;
}

async function rearm(tx: Db, probes: Probe[], now: number): Promise<void> {
  if (probes.length === 0) return;
  const back = matching(probes, sql`state = 'waiting' and reset >= probe.measure and changed_at <= probe.since`);
  await tx.execute(sql`
    update alerts set state = 'armed', armed_at = greatest(armed_at, ${iso(now)}), changed_at = ${iso(now)}
    where id = any(array(select id from (${back}) back))`);
}

/** By alert id, the newest reading that meets it. */
async function lockDue(tx: Db, probes: Probe[]): Promise<Map<string, Reading>> {
  const due = new Map<string, Reading>();
  if (probes.length === 0) return due;
  const met = matching(probes, sql`state = 'armed' and bar <= probe.measure and armed_at <= probe.since`);
  const rows = await tx.execute<{ id: string; position: number }>(
    sql`select id, min(position) as position from (${met}) met group by id`,
  );
  for (const { id, position } of rows) due.set(id, (probes[position] as Probe).reading);
  return due;
}

async function fire(services: Services, tx: Db, due: Map<string, Reading>, now: number): Promise<number> {
  const isDue = among(alerts.id, [...due.keys()]);
  const { id, venue, kind, subject, span, direction, level, cooldown, mention } = alerts;
  const rows = await tx
    .select({
      alert: { id, venue, kind, subject, span, direction, level, cooldown, mention },
      who: recipient(alerts.channel),
      webhookId: webhooks.id,
    })
    .from(alerts)
    .innerJoin(subscribers, eq(subscribers.id, alerts.subscriberId))
    .leftJoin(groups, eq(groups.id, subscribers.groupId))
    .leftJoin(webhooks, eq(webhooks.subscriberId, subscribers.id))
    .where(isDue);

  await tx.delete(alerts).where(and(isDue, isNull(cooldown)));
  await tx
    .update(alerts)
    .set({
      state: sql`case when ${alerts.reset} is null then 'armed' else 'waiting' end`,
      armedAt: sql`${iso(now)}::timestamptz + ${cooldown} * interval '1 millisecond'`,
      changedAt: now,
    })
    .where(and(isDue, isNotNull(cooldown)));

  const fired = rows.map(({ alert, who, webhookId }) => {
    const reading = due.get(alert.id) as Reading;
    const data: Firing = { condition: conditionOf(alert), reading, repeats: alert.cooldown !== null, firedAt: now };
    const { to, silent } = addressTo(who, now);
    return {
      alertId: alert.id,
      webhookId,
      letter: { to, silent, data, mention: (!silent && alert.mention) || undefined },
    };
  });
  const events = fired.flatMap(({ alertId, webhookId, letter: { data } }) =>
    webhookId ? [{ webhookId, event: alertEvent(services, alertId, data.condition, data.reading) }] : [],
  );
  await services.outbox.put(
    tx,
    alertNotice,
    fired.map(({ letter }) => letter),
  );
  await queueEvents(services, tx, events);
  return events.length;
}
