import { inRows } from '../../cards/pages.ts';
import { venueLabel } from '../../cards/venue.ts';
import { activeKeys } from '../../keys/keys.ts';
import { chooseKey, defaultVenue } from '../../trading/desk.ts';
import { updateUser } from '../../users/users.ts';
import { PAPER } from '../../venues/registry.ts';
import { findVenue, venueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';

export const venue = defineCommand({
  name: 'venue',
  aliases: ['venues'],
  description: 'trade.command.venue',
  examples: ['/venue paper'],
  access: 'trader',
  audience: 'owner',
  options: [venueOption],
  parse: (text) => text,
  async run(context, typed) {
    const { db, t, user, venues } = context;
    if (typed) {
      const key = await chooseKey(context, user, findVenue(venues, typed));
      await updateUser(db, user.id, { defaultVenue: key.venue });
      return { title: t('trade.venue.chosen', { venue: venueLabel(t, venues, key.venue) }), tone: 'good' };
    }

    const keys = await activeKeys(context, user.id);
    const current = defaultVenue(user, keys);
    const usable = venues.ids.filter((id) => id === PAPER || keys.some((key) => key.venue === id));
    const choices = usable.map((id) => ({ label: venues.name(id), run: `/venue ${id}`, replace: true }));
    return {
      title: t('trade.venue.chosen', { venue: venueLabel(t, venues, current) }),
      notes: [t('trade.venue.hint')],
      buttons: inRows([...choices, { label: t('chat.start.connect'), run: '/connect' }], 4),
    };
  },
});
