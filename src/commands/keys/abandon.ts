import { venueOf, walletRow } from '../../cards/keys.ts';
import { abandonKey } from '../../keys/disconnect.ts';
import { linkingOf } from '../../keys/links.ts';
import { defineCommand } from '../command.ts';
import { ownKey } from './shared.ts';

export const abandon = defineCommand({
  name: 'abandon',
  description: 'keys.disconnect.description',
  access: 'trader',
  audience: 'owner',
  internal: true,
  parse: (text) => text.trim(),

  async run(context, id) {
    const { t, venues } = context;
    const key = await ownKey(context, id);
    const erased = await abandonKey(context, key);
    const venue = venues.name(key.venue);
    return {
      title: t(erased ? 'keys.abandon.erased' : 'keys.abandon.waiting', venueOf(context, key)),
      rows: [walletRow(t, key), [t('keys.row.key'), key.signer]],
      notes: [t('keys.abandon.note', { venue }), ...(key.holdsGas ? [t('chain.gasReturns')] : [])],
      buttons: [[{ label: t('keys.button.site', { venue }), url: (await linkingOf(context, key.venue)).keysPage }]],
    };
  },
});
