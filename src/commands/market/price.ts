import type { Card, Row } from '../../cards/card.ts';
import { priceCard } from '../../cards/compare.ts';
import { priceText, tradeButtons } from '../../cards/market.ts';
import { venueLabel } from '../../cards/venue.ts';
import { compare, venuesToCompare } from '../../trading/compare.ts';
import { marketOption, namedVenue, onVenueOption, popularMarkets, requireMarket } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { parseSubject, refreshButton, type Subject, venueFor } from './subject.ts';

export const price = defineCommand({
  name: 'price',
  aliases: ['p', 'prices'],
  description: 'market.command.price',
  examples: ['/price BTC'],
  access: 'anyone',
  audience: 'anyone',
  options: [marketOption, onVenueOption],
  parse: parseSubject,
  async run(context, subject) {
    const { market: typed, kind } = subject;
    const refresh = refreshButton(context, 'price', subject);
    if (!typed) return { ...(await popularPrices(context, subject)), buttons: [[refresh]] };

    const venueIds = await venuesToCompare(context, context.user, namedVenue(context.venues, subject));
    const comparison = await compare(context, venueIds, (markets) => requireMarket(markets, typed, kind));
    return { ...priceCard(context, comparison), buttons: [[...tradeButtons(context.t, comparison.market), refresh]] };
  },
});

async function popularPrices(context: Context, subject: Subject): Promise<Card> {
  const { t, venues } = context;
  const venueId = await venueFor(context, subject);
  const popular = popularMarkets(await venues.markets(venueId), subject.kind);
  const tickers = await venues.prices(venueId, popular);
  const rows = popular.flatMap((market): Row[] => {
    const ticker = tickers.find(({ marketId }) => marketId === market.id);
    return ticker ? [[market.symbol, priceText(ticker)]] : [];
  });
  return { title: `${t('market.price.title')} · ${venueLabel(t, venues, venueId)}`, rows };
}
