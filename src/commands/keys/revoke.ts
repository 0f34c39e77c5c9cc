import type { Card } from '../../cards/card.ts';
import { venueOf, walletRow } from '../../cards/keys.ts';
import { abandonKey, disableKey } from '../../keys/disconnect.ts';
import { canSign, type Key } from '../../keys/keys.ts';
import { linkingOf } from '../../keys/links.ts';
import { type Context, defineCommand } from '../command.ts';
import { offerLink, ownKey } from './shared.ts';

export const revoke = defineCommand({
  name: 'revoke',
  description: 'keys.disconnect.description',
  access: 'trader',
  audience: 'owner',
  internal: true,
  parse: (text) => text.trim(),
  run: async (context, id) => disconnectKey(context, await ownKey(context, id)),
});

/** Disables the key before anything else, then offers to revoke it. */
export async function disconnectKey(context: Context, key: Key): Promise<Card> {
  const { t, db, venues } = context;
  await disableKey(db, context, key);
  const card = { title: t('keys.disconnect.title', venueOf(context, key)), rows: [walletRow(t, key)] };
  if (!canSign(key)) {
    await abandonKey(context, key);
    return card;
  }

  const linking = await linkingOf(context, key.venue);
  const venue = venues.name(key.venue);
  const offer = linking.revoke
    ? await offerLink(context, t('keys.button.revoke'), { venue: key.venue, revokes: key.id })
    : { notes: [], button: { label: t('keys.button.site', { venue }), url: linking.keysPage } };
  return {
    ...card,
    rows: [...card.rows, [t('keys.row.key'), key.signer]],
    notes: [
      t('keys.disconnect.disabled'),
      t(linking.revoke ? 'keys.disconnect.revoke' : 'keys.disconnect.revokeOnSite', { venue }),
      ...(linking.stopsEndWithKey ? [t('keys.stopsEnd')] : []),
      ...(key.holdsGas ? [t('chain.gasReturns')] : []),
      ...offer.notes,
    ],
    buttons: [
      [offer.button, { label: t('keys.button.skip'), run: `/abandon ${key.id}`, replace: true }],
      ...(key.holdsGas ? [[{ label: t('chain.openExit'), url: linking.keysPage }]] : []),
    ],
  };
}
