import { inRows } from '../../cards/pages.ts';
import { grantedKeys } from '../../keys/keys.ts';
import { Problem } from '../../lib/problem.ts';
import { PAPER } from '../../venues/registry.ts';
import { findVenue, venueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { disconnectKey } from './revoke.ts';

export const disconnect = defineCommand({
  name: 'disconnect',
  description: 'keys.disconnect.description',
  access: 'trader',
  audience: 'owner',
  options: [{ ...venueOption, description: 'keys.disconnect.venue' }],
  parse: (text) => text.trim(),

  async run(context, typed) {
    const { t, user, venues } = context;
    const venue = typed && findVenue(venues, typed);
    if (venue === PAPER) throw new Problem('keys.disconnect.paper');

    const keys = (await grantedKeys(context, user.id)).filter((key) => !venue || key.venue === venue);
    const active = keys.filter((key) => key.status === 'active');
    if (active.length > 1) {
      return {
        title: t('keys.disconnect.choose'),
        buttons: inRows(
          active.map((key) => ({ label: venues.name(key.venue), run: `/revoke ${key.id}`, replace: true })),
          3,
        ),
      };
    }

    const key = active[0] ?? keys.at(-1);
    if (key) return disconnectKey(context, key);
    throw venue ? new Problem('keys.disconnect.noneOn', { venue: venues.name(venue) }) : new Problem('keys.list.none');
  },
});
