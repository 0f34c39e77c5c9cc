import { formatOrder, parseOrder } from '../../input/order.ts';
import { legFor, readDesks, succeeded } from '../../trading/desk.ts';
import { namedVenue, onVenueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { offer } from './offer.ts';

export const claim = defineCommand({
  name: 'claim',
  description: 'claim.command',
  examples: ['/claim'],
  access: 'trader',
  audience: 'owner',
  options: [onVenueOption],
  // It takes no market, so a bare name is a venue.
  parse(text) {
    const { market, venue } = parseOrder(text, /^\s*\S+\s*$/.test(text) ? ['market'] : ['venue']);
    return { venue: venue ?? market?.toLowerCase() };
  },

  async run(context, input) {
    const { t, venues } = context;
    const readings = await readDesks(context, context.user, namedVenue(venues, input), async (desk) => {
      const due = (await desk.venue.claims?.(desk.access)) ?? [];
      return due.map((action) => legFor(context, desk, action));
    });
    const legs = succeeded(readings).flatMap(({ value }) => value);
    const failures = readings.filter((reading) => 'error' in reading);
    if (legs.length === 0) {
      if (failures[0]) throw failures[0].error;
      return { title: t('claim.nothing'), notes: [t('claim.why')] };
    }
    const missed = failures.map(({ venueId }) => venues.name(venueId));
    // Like a cancel it only brings funds back, and it needs none of the care that a transfer between subaccounts does.
    return offer(context, { kind: 'cancel', legs, details: { missed } }, `/claim ${formatOrder(input)}`);
  },
});
