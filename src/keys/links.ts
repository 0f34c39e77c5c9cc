import { randomBytes } from 'node:crypto';
import { and, eq, isNotNull, isNull, lt, type SQL, sql } from 'drizzle-orm';
import { siteUrl } from '../config/config.ts';
import type { Db } from '../db/connect.ts';
import { links } from '../db/schema/links.ts';
import { users } from '../db/schema/users.ts';
import type { ChatId } from '../lib/address.ts';
import { Problem } from '../lib/problem.ts';
import { hashToken } from '../lib/random.ts';
import { DAY, MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Linking } from '../venues/link.ts';
import { bindingOf } from './keys.ts';

export type Link = typeof links.$inferSelect & { user: User };

/** Counted from when the link is made, and again from each `prepare`, which may start a trip to the venue's site. */
export const LINK_LIFETIME = 15 * MINUTE;
/** Calls to `prepare` and `complete` together. Each may cost venue requests. */
const MAX_ATTEMPTS = 40;

/** The link itself is of no further use. */
export class DeadLink extends Problem {
  constructor(readonly reason: 'unknown' | 'used' | 'expired' | 'exhausted') {
    super(`link.dead.${reason}`);
  }
}

export const linkUrl = ({ config }: Services, token: string): string => `${siteUrl(config)}/link/${token}`;

/** Returns the address of a page that connects a key, or revokes the one given. */
export async function createLink(services: Services, userId: ChatId, venue: string, revokes?: string): Promise<string> {
  const { db, config, clock } = services;
  const token = randomBytes(24).toString('base64url');
  await db.insert(links).values({
    id: hashToken(token),
    userId,
    venue,
    network: config.network,
    revokes,
    expiresAt: clock() + LINK_LIFETIME,
  });
  return linkUrl(services, token);
}

export async function findLink({ db, config, venues }: Services, token: string): Promise<Link | undefined> {
  const [found] = await db
    .select()
    .from(links)
    .innerJoin(users, eq(users.id, links.userId))
    .where(and(eq(links.id, hashToken(token)), eq(links.network, config.network)));
  return found && venues.ids.includes(found.links.venue) ? { ...found.links, user: found.users } : undefined;
}

export function assertLive({ clock }: Services, link: Link | undefined): asserts link is Link {
  if (!link) throw new DeadLink('unknown');
  if (link.spentAt !== null) throw new DeadLink('used');
  if (link.expiresAt <= clock()) throw new DeadLink('expired');
  if (link.attempts >= MAX_ATTEMPTS) throw new DeadLink('exhausted');
}

export async function countAttempt({ db }: Services, link: Link): Promise<void> {
  const [counted] = await db
    .update(links)
    .set({ attempts: sql`${links.attempts} + 1` })
    .where(and(eq(links.id, link.id), lt(links.attempts, MAX_ATTEMPTS)))
    .returning({ id: links.id });
  if (!counted) throw new DeadLink('exhausted');
}

const unspent = (link: Link): SQL | undefined => and(eq(links.id, link.id), isNull(links.spentAt));

export async function saveDraft<T>({ db, vault, clock }: Services, link: Link, draft: T): Promise<T> {
  const sealedDraft = vault.seal(JSON.stringify(draft), bindingOf(link, 'draft'));
  const [saved] = await db
    .update(links)
    .set({ sealedDraft, expiresAt: clock() + LINK_LIFETIME })
    .where(unspent(link))
    .returning({ id: links.id });
  if (!saved) throw new DeadLink('used');
  return draft;
}

export const readDraft = <T>({ vault }: Services, link: Link): T | undefined =>
  link.sealedDraft ? JSON.parse(vault.open(link.sealedDraft, bindingOf(link, 'draft'))) : undefined;

/** Of any number of callers, one gets through. */
export async function spendLink(tx: Db, { clock }: Services, link: Link): Promise<void> {
  const [spent] = await tx
    .update(links)
    .set({ spentAt: clock(), sealedDraft: null })
    .where(unspent(link))
    .returning({ id: links.id });
  if (!spent) throw new DeadLink('used');
}

/** A dead link loses its draft at once, and is kept for a day so that its page can say what became of it. */
export async function pruneLinks({ db, clock }: Services): Promise<void> {
  await db.delete(links).where(lt(links.expiresAt, clock() - DAY));
  await db
    .update(links)
    .set({ sealedDraft: null })
    .where(and(lt(links.expiresAt, clock()), isNotNull(links.sealedDraft)));
}

export async function linkingOf({ venues, config }: Services, venue: string): Promise<Linking> {
  const { link } = await venues.get(venue);
  if (!link) throw new Error(`${venue} takes no key.`);
  return link.keysPage.startsWith('/') ? { ...link, keysPage: siteUrl(config) + link.keysPage } : link;
}
