import { ordersCard } from '../../cards/account.ts';
import { readDesks } from '../../trading/desk.ts';
import { findVenue, venueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';

export const orders = defineCommand({
  name: 'orders',
  description: 'trade.command.orders',
  examples: ['/orders'],
  access: 'trader',
  audience: 'owner',
  options: [venueOption],
  parse: (text) => text,
  async run(context, typed) {
    const venue = typed ? findVenue(context.venues, typed) : undefined;
    return ordersCard(
      context,
      await readDesks(context, context.user, venue, (desk) => desk.venue.openOrders(desk.access)),
    );
  },
});
