import type { Card } from '../../cards/card.ts';
import { venueOf } from '../../cards/keys.ts';
import { inRows } from '../../cards/pages.ts';
import { activeKeys } from '../../keys/keys.ts';
import { PAPER } from '../../venues/registry.ts';
import { findVenue, venueOption } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { offerLink } from './shared.ts';

export const connect = defineCommand({
  name: 'connect',
  description: 'keys.connect.description',
  examples: ['/connect'],
  access: 'trader',
  audience: 'owner',
  options: [{ ...venueOption, description: 'keys.connect.venue' }],
  parse: (text) => text.trim(),

  async run(context, typed) {
    if (!typed) return choices(context);
    const { t, user, venues } = context;
    const venue = findVenue(venues, typed);
    if (venue === PAPER) return paper(context);

    const renews = (await activeKeys(context, user.id)).some((key) => key.venue === venue);
    const { notes, button } = await offerLink(context, t('keys.button.open'), { venue });
    return {
      title: t('keys.connect.title', venueOf(context, { venue })),
      notes: [t('keys.connect.how'), ...(renews ? [t('keys.connect.renews')] : []), ...notes],
      buttons: [[button]],
    };
  },
});

function choices(context: Context): Card {
  const { t, venues } = context;
  const live = venues.ids.filter((id) => id !== PAPER);
  if (live.length === 0) return paper(context);
  return {
    title: t('keys.connect.choose'),
    notes: [t('keys.connect.how'), t('keys.connect.paperToo')],
    buttons: inRows(
      live.map((id) => ({ label: venues.name(id), run: `/connect ${id}`, replace: true })),
      3,
    ),
  };
}

const paper = ({ t }: Context): Card => ({
  title: t('keys.connect.paperTitle'),
  notes: [t('keys.connect.paper')],
  buttons: [[{ label: t('keys.button.usePaper'), run: `/venue ${PAPER}`, style: 'primary' }]],
});
