import { balanceCard } from '../../cards/account.ts';
import { readDesks } from '../../trading/desk.ts';
import { findVenue, venueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';

export const balance = defineCommand({
  name: 'balance',
  aliases: ['balances', 'bal'],
  description: 'trade.command.balance',
  examples: ['/balance'],
  access: 'trader',
  audience: 'owner',
  options: [venueOption],
  parse: (text) => text,
  async run(context, typed) {
    const venue = typed ? findVenue(context.venues, typed) : undefined;
    return balanceCard(
      context,
      await readDesks(context, context.user, venue, (desk) => desk.venue.account(desk.access)),
    );
  },
});
