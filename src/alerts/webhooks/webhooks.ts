import { randomBytes } from 'node:crypto';
import { and, eq, gt, type SQL } from 'drizzle-orm';
import { siteUrl } from '../../config/config.ts';
import type { Db } from '../../db/connect.ts';
import { subscribers, webhooks } from '../../db/schema/alerts.ts';
import { bindingOf } from '../../keys/keys.ts';
import type { ChatId, Destination } from '../../lib/address.ts';
import { hashToken, randomId } from '../../lib/random.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import { isChat, withSubscriber } from '../subscribers.ts';

export type Webhook = typeof webhooks.$inferSelect;

export const PAGE_LIFETIME = 15 * MINUTE;

export const secretOf = ({ vault }: Services, webhook: Webhook): string =>
  vault.open(webhook.sealedSecret, bindingOf(webhook, 'secret'));

/** Replaces the chat's webhook, its secret and what was waiting for it. Gives the page that shows the new secret. */
export async function setWebhook(services: Services, chat: Destination, userId: ChatId, url: URL): Promise<string> {
  const { db, config, vault, clock } = services;
  const token = randomBytes(24).toString('base64url');
  const id = randomId();
  const holder = { userId, venue: `webhook:${id}`, network: config.network };
  const sealedSecret = vault.seal(`whsec_${randomBytes(32).toString('base64url')}`, bindingOf(holder, 'secret'));
  await withSubscriber(db, chat, async (tx, { id: subscriberId }) => {
    await tx.delete(webhooks).where(eq(webhooks.subscriberId, subscriberId));
    await tx.insert(webhooks).values({
      ...holder,
      id,
      subscriberId,
      url: url.href,
      sealedSecret,
      pageHash: hashToken(token),
      createdAt: clock(),
    });
  });
  return `${siteUrl(config)}/secret/${token}`;
}

export async function findWebhook(db: Db, chat: Destination): Promise<Webhook | undefined> {
  const [row] = await db
    .select()
    .from(webhooks)
    .innerJoin(subscribers, eq(subscribers.id, webhooks.subscriberId))
    .where(isChat(chat));
  return row?.webhooks;
}

export async function deleteWebhook(db: Db, id: string): Promise<void> {
  await db.delete(webhooks).where(eq(webhooks.id, id));
}

const hasPage = (token: string, now: number): SQL | undefined =>
  and(eq(webhooks.pageHash, hashToken(token)), gt(webhooks.createdAt, now - PAGE_LIFETIME));

/** The webhook whose secret this token can still show. */
export async function findPage({ db, clock }: Services, token: string): Promise<Webhook | undefined> {
  const [webhook] = await db.select().from(webhooks).where(hasPage(token, clock()));
  return webhook;
}

/** Like `findPage`, for one caller only. */
export async function spendPage({ db, clock }: Services, token: string): Promise<Webhook | undefined> {
  const [webhook] = await db.update(webhooks).set({ pageHash: null }).where(hasPage(token, clock())).returning();
  return webhook;
}
