import Big from 'big.js';
import { and, eq, inArray, type SQL } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { alerts, subscribers } from '../db/schema/alerts.ts';
import type { Destination } from '../lib/address.ts';
import { Problem } from '../lib/problem.ts';
import { randomId } from '../lib/random.ts';
import { MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { arm, type Start } from './arm.ts';
import { type Alert, type Condition, thresholds } from './condition.ts';
import { channelOf, isChat, withSubscriber } from './subscribers.ts';

export const MOST_ALERTS = { user: 50, group: 100 };
/** Each wallet costs a call of its own, out of a budget that everyone shares. */
export const MOST_WALLETS = 5;

export type Options = Pick<Alert, 'cooldown' | 'mention'>;

export interface Outcome {
  change: 'set' | 'updated' | 'same';
  alert: Alert;
  start: Start;
}

/** Every query on a chat's behalf goes through this, so that no id reaches another chat's alert. */
const ownedBy = (db: Db, chat: Destination, id?: string): SQL | undefined =>
  and(
    inArray(alerts.subscriberId, db.select({ id: subscribers.id }).from(subscribers).where(isChat(chat))),
    id === undefined ? undefined : eq(alerts.id, id),
  );

export const listAlerts = (db: Db, chat: Destination): Promise<Alert[]> =>
  db.select().from(alerts).where(ownedBy(db, chat)).orderBy(alerts.createdAt, alerts.id);

export async function requireAlert(db: Db, chat: Destination, id: string): Promise<Alert> {
  const [alert] = await db
    .select()
    .from(alerts)
    .where(ownedBy(db, chat, id));
  if (!alert) throw new Problem('alerts.problem.gone');
  return alert;
}

const isSame = (a: Condition, b: Condition): boolean =>
  (['venue', 'kind', 'subject', 'span', 'direction'] as const).every((field) => a[field] === b[field]) &&
  Big(a.level).eq(b.level);

/** A condition that the chat already has keeps its one alert, which takes the new options and is resumed. */
export async function setAlert(
  services: Services,
  chat: Destination,
  condition: Condition,
  options: Options,
): Promise<Outcome> {
  const start = await arm(services, condition);
  const standing = { state: start.state, armedAt: start.armedAt, changedAt: start.changedAt };
  const chosen = { ...options, channel: channelOf(chat) };

  return withSubscriber(services.db, chat, async (tx, { id: subscriberId }): Promise<Outcome> => {
    const existing = await tx.select().from(alerts).where(eq(alerts.subscriberId, subscriberId)).for('update');
    const twin = existing.find((each) => isSame(each, condition));
    if (twin) {
      const change = { ...chosen, ...(twin.state === 'paused' && standing) };
      const same = Object.entries(change).every(([field, value]) => twin[field as keyof Alert] === value);
      await tx.update(alerts).set(change).where(eq(alerts.id, twin.id));
      return { change: same ? 'same' : 'updated', alert: { ...twin, ...change }, start };
    }

    const limit = MOST_ALERTS[chat.kind];
    if (existing.length >= limit) throw new Problem('alerts.problem.tooMany', { limit });
    if (condition.kind === 'wallet' && existing.filter(({ kind }) => kind === 'wallet').length >= MOST_WALLETS) {
      throw new Problem('alerts.problem.tooManyWallets', { limit: MOST_WALLETS });
    }
    const row = { id: randomId(), subscriberId, createdAt: services.clock() };
    const alert = { ...row, ...condition, ...thresholds(condition), ...chosen, ...standing };
    await tx.insert(alerts).values(alert);
    return { change: 'set', alert, start };
  });
}

export async function pauseAlert(db: Db, chat: Destination, id: string): Promise<void> {
  await db
    .update(alerts)
    .set({ state: 'paused' })
    .where(ownedBy(db, chat, id));
}

/** Nothing that happened during the pause counts. */
export async function resumeAlert(services: Services, chat: Destination, id: string): Promise<void> {
  const { db } = services;
  const { state, armedAt, changedAt } = await arm(services, await requireAlert(db, chat, id));
  await db
    .update(alerts)
    .set({ state, armedAt, changedAt })
    .where(and(ownedBy(db, chat, id), eq(alerts.state, 'paused')));
}

export async function setCooldown(db: Db, chat: Destination, id: string, cooldown: number | null): Promise<void> {
  await db
    .update(alerts)
    .set({ cooldown })
    .where(ownedBy(db, chat, id));
}

export async function deleteAlert(db: Db, chat: Destination, id: string): Promise<void> {
  await db.delete(alerts).where(ownedBy(db, chat, id));
}

/** A wallet reports every change. */
export const usualCooldown = (kind: Alert['kind']): number => (kind === 'wallet' ? 0 : 15 * MINUTE);
