import { and, eq, isNotNull, ne } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { keys } from '../db/schema/keys.ts';
import { raises } from '../db/schema/limits.ts';
import { users } from '../db/schema/users.ts';
import type { Decimal } from '../lib/decimal.ts';
import { randomId } from '../lib/random.ts';
import { DAY } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { withDueRaises } from '../trading/raises.ts';
import type { LinkedKey } from '../venues/link.ts';
import { disableKey } from './disconnect.ts';
import { bindingOf, granted, type Key, type Limits, latestKey, markRevoked } from './keys.ts';
import { type Link, spendLink } from './links.ts';
import { keyConnected, type LostStops, walletShared } from './notices.ts';

interface Confirmed {
  linked: LinkedKey;
  limits: Limits;
  drawdown?: Decimal | null;
  stops: LostStops;
}

/** Spends the link and stores the key that the venue confirmed, all or nothing. Returns the key that it replaced. */
export async function activateKey(
  services: Services,
  link: Link,
  { linked, limits, drawdown, stops }: Confirmed,
): Promise<Key | undefined> {
  const { db, vault, clock, outbox } = services;
  const { userId, venue, network } = link;
  const { owner, signer, profile, powers, secret, readSecret, expiresAt, holdsGas } = linked;

  const { key, replaced } = await db.transaction(async (tx) => {
    await spendLink(tx, services, link);
    // This also locks the user's row, so that two of their links finish one after the other.
    await tx.update(users).set({ defaultVenue: venue }).where(eq(users.id, userId));

    const latest = await latestKey(tx, link);
    const replaced = latest && (await disableKey(tx, services, latest));
    const earlier = replaced ?? latest;
    const sameKey = earlier?.owner === owner && earlier.signer === signer;
    // An imported key may be the very one that it replaces, and revoking the old row would then end the new.
    if (sameKey) await markRevoked(tx, services, earlier);

    const keyId = randomId();
    const [key] = await tx
      .insert(keys)
      .values({
        ...{ id: keyId, userId, venue, network, owner, signer, profile, powers, expiresAt, holdsGas, ...limits },
        status: 'active',
        sealedSecret: secret ? vault.seal(secret, bindingOf(link, 'secret')) : null,
        sealedReadSecret: readSecret ? vault.seal(readSecret, bindingOf(link, 'readSecret')) : null,
        createdAt: clock(),
        checkAt: clock() + DAY,
        nonce: sameKey ? earlier.nonce : 0,
        spent: earlier?.spent,
        spentDay: earlier?.spentDay,
      })
      .returning();
    // As a change that is due at once, so that the tick applies it if we get no further than this transaction.
    if (drawdown !== undefined)
      await tx.insert(raises).values({ keyId, name: 'drawdown', value: drawdown, dueAt: clock() });

    const data = { keyId, replacedId: replaced?.id, stops: earlier?.owner === owner && !sameKey ? stops : [] };
    await outbox.put(tx, keyConnected, [{ to: { kind: 'user', id: userId }, data }]);
    if (secret) await warnOtherAccounts(tx, services, link, owner);
    return { key, replaced };
  });
  if (key && drawdown !== undefined) await withDueRaises(services, key);
  return replaced;
}

/** Anyone can watch a wallet, so only those who have shown control of it are told who else trades it. */
async function warnOtherAccounts(tx: Db, { outbox }: Services, link: Link, owner: string): Promise<void> {
  const others = await tx
    .selectDistinct({ id: keys.userId })
    .from(keys)
    .where(
      and(
        eq(keys.owner, owner),
        eq(keys.network, link.network),
        ne(keys.userId, link.userId),
        isNotNull(keys.sealedSecret),
        granted,
      ),
    );
  if (others.length === 0) return;
  const data = { venue: link.venue, owner, by: { id: link.userId, name: link.user.name } };
  await outbox.put(
    tx,
    walletShared,
    others.map(({ id }) => ({ to: { kind: 'user', id }, data })),
  );
}
