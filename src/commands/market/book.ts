import { bookCard } from '../../cards/book.ts';
import { tradeButtons } from '../../cards/market.ts';
import { marketOption, onVenueOption, requireMarket } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { askMarket, parseSubject, refreshButton, venueFor } from './subject.ts';

export const book = defineCommand({
  name: 'book',
  description: 'market.command.book',
  examples: ['/book BTC'],
  access: 'anyone',
  audience: 'anyone',
  options: [marketOption, onVenueOption],
  parse: parseSubject,
  async run(context, subject) {
    const { t, venues } = context;
    const venueId = await venueFor(context, subject);
    const [venue, markets] = await Promise.all([venues.get(venueId), venues.markets(venueId)]);
    if (!subject.market) return askMarket(context, 'book', venueId, markets, subject);

    const market = requireMarket(markets, subject.market, subject.kind);
    return {
      ...bookCard(context, venueId, market, await venue.book(market)),
      buttons: [[...tradeButtons(t, market), refreshButton(context, 'book', subject)]],
    };
  },
});
