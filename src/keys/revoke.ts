import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { Signer } from '../venues/account.ts';
import type { Draft, Revocation } from '../venues/link.ts';
import { type Form, readWallet, type Wallet } from './form.ts';
import { findKey, type Key, markRevoked, signerOf } from './keys.ts';
import { DeadLink, type Link, linkingOf, readDraft, saveDraft, spendLink } from './links.ts';
import { keyRevoked } from './notices.ts';
import { verifySignatures } from './signatures.ts';

interface PendingRevocation {
  wallet: Wallet;
  draft: Draft;
}

interface Target {
  key: Key;
  signer: Signer;
  revoke: Revocation;
  stillStands(): Promise<boolean>;
}

export async function targetOf(services: Services, link: Link): Promise<Target> {
  const linking = await linkingOf(services, link.venue);
  const key = link.revokes ? await findKey(services.db, link.revokes) : undefined;
  if (key?.status !== 'disabled' || !linking.revoke) throw new DeadLink('used');
  const signer = signerOf(services.vault, key);
  const stillStands = async (): Promise<boolean> => (await linking.check(signer)).status !== 'revoked';
  return { key, signer, revoke: linking.revoke, stillStands };
}

export async function prepareRevocation(services: Services, link: Link, form: Form): Promise<PendingRevocation> {
  const { signer, revoke } = await targetOf(services, link);
  const wallet = readWallet(form, revoke.chainId);
  return saveDraft(services, link, { wallet, draft: await revoke.prepare(signer, wallet) });
}

export async function completeRevocation(services: Services, link: Link, { signatures = [] }: Form): Promise<void> {
  const pending = readDraft<PendingRevocation>(services, link);
  if (!pending) throw new Problem('link.error.notPrepared');
  await verifySignatures(pending.draft.sign, signatures, pending.wallet.address);

  const { key, revoke, stillStands } = await targetOf(services, link);
  // Venues revoke by name or by slot, and a newer key may have taken this one's place.
  if (await stillStands()) await revoke.complete(pending.draft, signatures);

  await services.db.transaction(async (tx) => {
    await spendLink(tx, services, link);
    await markRevoked(tx, services, key);
    await services.outbox.put(tx, keyRevoked, [{ to: { kind: 'user', id: key.userId }, data: { keyId: key.id } }]);
  });
}
