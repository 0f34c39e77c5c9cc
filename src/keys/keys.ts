import { and, desc, eq, inArray, isNull, ne, type SQL } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { keys } from '../db/schema/keys.ts';
import type { ChatId } from '../lib/address.ts';
import { decimal, min } from '../lib/decimal.ts';
import { randomId } from '../lib/random.ts';
import type { Services } from '../services.ts';
import type { Access, Signer } from '../venues/account.ts';
import { PAPER } from '../venues/registry.ts';
import type { Binding, Vault } from './vault.ts';

export type Key = typeof keys.$inferSelect;
export type Limits = Pick<Key, 'maxOrder' | 'maxDay' | 'maxLeverage'>;

type Holder = Pick<Key, 'userId' | 'venue' | 'network'>;
export type ReadableKey = Holder & Pick<Key, 'owner' | 'signer' | 'profile' | 'sealedReadSecret' | 'expiresAt'>;
export type SigningKey = ReadableKey & Pick<Key, 'sealedSecret'>;

export const DEFAULT_LIMITS: Limits = { maxOrder: '5000', maxDay: '25000', maxLeverage: 20 };

export type Purpose = 'secret' | 'readSecret' | 'draft';

export const bindingOf = ({ userId, venue, network }: Holder, purpose: Purpose): Binding => ({
  userId,
  venue,
  network,
  purpose,
});

/** The keys that this deployment can use: those on its network and its enabled venues. */
export const usableHere = ({ config, venues }: Services): SQL | undefined =>
  and(eq(keys.network, config.network), inArray(keys.venue, venues.ids));

/** The keys that a live venue may still honour. */
export const granted = and(ne(keys.venue, PAPER), ne(keys.status, 'erased'), isNull(keys.releasedAt));

/** Oldest first. The paper key is among them once it has been used. */
export const activeKeys = (services: Services, userId: ChatId): Promise<Key[]> =>
  services.db
    .select()
    .from(keys)
    .where(and(eq(keys.userId, userId), eq(keys.status, 'active'), usableHere(services)))
    .orderBy(keys.createdAt);

export async function paperKey(services: Services, userId: ChatId): Promise<Key> {
  const { db, config, clock } = services;
  const paper = { userId, venue: PAPER, network: config.network, status: 'active' } as const;
  const [known] = await db
    .select()
    .from(keys)
    .where(
      and(eq(keys.userId, userId), eq(keys.venue, PAPER), eq(keys.network, paper.network), eq(keys.status, 'active')),
    );
  if (known) return known;

  const [made] = await db
    .insert(keys)
    .values({
      ...paper,
      ...DEFAULT_LIMITS,
      id: randomId(),
      owner: userId,
      signer: userId,
      profile: {},
      powers: { can: [], cannot: [] },
      createdAt: clock(),
    })
    .onConflictDoNothing()
    .returning();
  return made ?? paperKey(services, userId);
}

export const canSign = (key: Pick<Key, 'venue' | 'sealedSecret'>): boolean =>
  key.venue === PAPER || key.sealedSecret !== null;

export const accessOf = (vault: Vault, key: ReadableKey): Access => ({
  owner: key.owner,
  signer: key.signer,
  profile: key.profile,
  readSecret: key.sealedReadSecret ? vault.open(key.sealedReadSecret, bindingOf(key, 'readSecret')) : undefined,
  expiresAt: key.expiresAt ?? undefined,
});

/** The secret is empty where there is none: on paper, and for a key that only watches. */
export const signerOf = (vault: Vault, key: SigningKey): Signer => ({
  ...accessOf(vault, key),
  secret: key.sealedSecret ? vault.open(key.sealedSecret, bindingOf(key, 'secret')) : '',
});

/** The venue no longer knows the key. It stops signing, and is erased once its orders have settled. */
export async function markRevoked(tx: Db, { clock }: Pick<Services, 'clock'>, key: Pick<Key, 'id'>): Promise<void> {
  await tx
    .update(keys)
    .set({ status: 'disabled', releasedAt: clock() })
    .where(and(eq(keys.id, key.id), granted));
}

export async function findKey(db: Db, id: string): Promise<Key | undefined> {
  const [key] = await db.select().from(keys).where(eq(keys.id, id));
  return key;
}

/** Active, or disabled and not yet revoked. Oldest first. */
export const grantedKeys = (services: Services, userId: ChatId): Promise<Key[]> =>
  services.db
    .select()
    .from(keys)
    .where(and(eq(keys.userId, userId), granted, usableHere(services)))
    .orderBy(keys.createdAt);

/** The key that a new one on this venue takes over from: the active one, or else the last that there was. */
export async function latestKey(db: Db, { userId, venue, network }: Holder): Promise<Key | undefined> {
  const [key] = await db
    .select()
    .from(keys)
    .where(and(eq(keys.userId, userId), eq(keys.venue, venue), eq(keys.network, network)))
    .orderBy(desc(eq(keys.status, 'active')), desc(keys.createdAt))
    .limit(1);
  return key;
}

/**
 * The limits that a link starts from: those of the last key. Whoever holds the chat account can link a wallet of their
 * own with any limits, so where wallets have changed nothing above the defaults is handed on.
 */
export async function inheritedLimits(db: Db, holder: Holder): Promise<Limits> {
  const { userId, venue, network } = holder;
  const latest = await latestKey(db, holder);
  if (!latest) return DEFAULT_LIMITS;
  const others = and(
    eq(keys.userId, userId),
    eq(keys.venue, venue),
    eq(keys.network, network),
    ne(keys.owner, latest.owner),
  );
  if ((await db.$count(keys, others)) === 0) return latest;
  return {
    maxOrder: decimal(min(latest.maxOrder, DEFAULT_LIMITS.maxOrder)),
    maxDay: decimal(min(latest.maxDay, DEFAULT_LIMITS.maxDay)),
    maxLeverage: Math.min(latest.maxLeverage, DEFAULT_LIMITS.maxLeverage),
  };
}
