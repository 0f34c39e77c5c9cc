import { createHash } from 'node:crypto';
import { nativeId, platformOf } from '../lib/address.ts';
import type { Decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { DAY } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Access } from '../venues/account.ts';
import type { Draft, Linking, LinkMethod, WalletCall } from '../venues/link.ts';
import { activateKey } from './activate.ts';
import { type Entries, type Form, readDrawdown, readFields, readLimits, readWallet, type Wallet } from './form.ts';
import { accessOf, inheritedLimits, type Key, type Limits, latestKey } from './keys.ts';
import { type Link, linkingOf, readDraft, saveDraft } from './links.ts';
import type { LostStops } from './notices.ts';
import { verifySignatures } from './signatures.ts';
import { checkKey } from './upkeep.ts';
import { VaultError } from './vault.ts';

export const KEY_LIFETIME = 90 * DAY;

/** A new key between the page's two steps. */
export interface PendingKey {
  method: number;
  wallet?: Wallet;
  options: Entries;
  limits: Limits;
  drawdown?: Decimal | null;
  draft: Draft;
  stops: LostStops;
}

export const needsWallet = (method: LinkMethod): boolean => method.model === 'sign' || method.needsWallet === true;

export async function prepareKey(services: Services, link: Link, form: Form): Promise<PendingKey> {
  const linking = await linkingOf(services, link.venue);
  const index = form.method ?? 0;
  const method = methodAt(linking, index);
  const earlier = await latestKey(services.db, link);
  const choice = {
    method: index,
    wallet: needsWallet(method) || form.address ? readWallet(form, method.chainId) : undefined,
    options: readFields(method.options, form.options),
    limits: readLimits(form.limits, await inheritedLimits(services.db, link)),
    drawdown: readDrawdown(form.limits),
  };

  // The user may have entered this draft's address at the venue already. A grant that a wallet signs goes stale.
  const pending = readDraft<PendingKey>(services, link);
  if (pending && method.model !== 'sign' && identity(pending) === identity(choice)) {
    return saveDraft(services, link, { ...pending, ...choice });
  }

  const replaces = renewedAccess(services, earlier, choice.wallet);
  const draft = await method.prepare({
    wallet: choice.wallet,
    options: choice.options,
    label: labelFor(services, link.user),
    expiresAt: services.clock() + KEY_LIFETIME,
    replaces,
  });
  // Relaying the grant is what ends the stops, and an attempt that was cut off may have done so already.
  const open = linking.stopsEndWithKey && replaces ? await openStops(services, link.venue, replaces) : [];
  const stops = open !== 'unread' && open.length > 0 ? open : (pending?.stops ?? open);
  return saveDraft(services, link, { ...choice, draft, stops });
}

/**
 * Changes nothing here until the venue has confirmed the key, so after any failure it can simply be called again.
 * Gives what the wallet still has to send.
 */
export async function completeKey(services: Services, link: Link, form: Form): Promise<WalletCall[]> {
  const stored = readDraft<PendingKey>(services, link);
  const matches = stored && stored.method === (form.method ?? stored.method);
  const pending = matches ? stored : await prepareImport(services, link, form);
  const method = methodAt(await linkingOf(services, link.venue), pending.method);
  const limits = readLimits(form.limits, pending.limits);
  const drawdown = form.limits?.drawdown === undefined ? pending.drawdown : readDrawdown(form.limits);
  const credentials = readFields(method.credentials, form.credentials);
  const signatures = form.signatures ?? [];
  await verifySignatures(pending.draft.sign, signatures, pending.wallet?.address);

  const linked = await method.complete(pending.draft, { signatures, credentials });
  const replaced = await activateKey(services, link, { linked, limits, drawdown, stops: pending.stops });
  // On some venues the new key evicts the old one; on others the user still has to revoke it.
  if (replaced) await checkKey(services, replaced);
  return linked.send ?? [];
}

/** A pasted key needs nothing from us beforehand, so `complete` may be the first call. */
async function prepareImport(services: Services, link: Link, form: Form): Promise<PendingKey> {
  const method = methodAt(await linkingOf(services, link.venue), form.method ?? 0);
  if (method.model !== 'import') throw new Problem('link.error.notPrepared');
  return prepareKey(services, link, form);
}

function methodAt({ methods }: Linking, index: number): LinkMethod {
  const method = methods[index];
  if (!method) throw new Problem('link.error.malformed', { part: 'method' });
  return method;
}

const identity = ({ method, wallet, options }: Pick<PendingKey, 'method' | 'wallet' | 'options'>): string =>
  JSON.stringify([method, wallet?.address, options]);

function renewedAccess({ vault }: Services, earlier: Key | undefined, wallet: Wallet | undefined): Access | undefined {
  if (!earlier || earlier.status === 'erased' || (wallet && wallet.address !== earlier.owner)) return undefined;
  try {
    return accessOf(vault, earlier);
  } catch (error) {
    // Connecting again is the way out after ENCRYPTION_KEY was lost.
    if (error instanceof VaultError) return undefined;
    throw error;
  }
}

/** Tells one chat account on one bot from any other, so that their keys do not evict each other at the venue. */
function labelFor({ config }: Services, user: User): string {
  const platform = platformOf(user.id);
  const bots = {
    telegram: config.telegram?.token.split(':')[0],
    discord: config.discord?.applicationId,
    terminal: user.createdAt,
  };
  const digest = createHash('sha256')
    .update(`${platform} ${bots[platform]} ${nativeId(user.id)}`)
    .digest('hex');
  return `outcry-${digest.slice(0, 9)}`;
}

async function openStops({ venues, log }: Services, venue: string, access: Access): Promise<LostStops> {
  try {
    const [orders, markets] = await Promise.all([(await venues.get(venue)).openOrders(access), venues.markets(venue)]);
    return orders.flatMap(({ marketId, trigger }) => {
      const market = markets.find(({ id }) => id === marketId);
      return trigger && market ? [{ symbol: market.symbol, ...trigger }] : [];
    });
  } catch (error) {
    log.warn({ err: error, venue }, 'Could not list the stops of a key that is being renewed');
    return 'unread';
  }
}
