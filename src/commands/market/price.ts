import type { Row } from '../../cards/card.ts';
import { usd } from '../../cards/format.ts';
import { priceText, tradeButtons } from '../../cards/market.ts';
import { venueLabel } from '../../cards/venue.ts';
import { formatOrder, parseOrder } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { priceVenue } from '../../trading/desk.ts';
import { marketOption, namedVenue, onVenueOption, popularMarkets, requireMarket } from '../arguments.ts';
import { defineCommand } from '../command.ts';

export const price = defineCommand({
  name: 'price',
  aliases: ['p', 'prices'],
  description: 'trade.command.price',
  examples: ['/price BTC'],
  access: 'anyone',
  audience: 'anyone',
  options: [marketOption, onVenueOption],
  parse: (text) => parseOrder(text, ['market', 'kind', 'venue']),
  async run(context, input) {
    const { t, venues } = context;
    const venueId = namedVenue(venues, input) ?? (await priceVenue(context, context.user));
    const where = venueLabel(t, venues, venueId);
    const markets = await venues.markets(venueId);
    const refresh = { label: t('trade.button.refresh'), run: `/price ${formatOrder(input)}`, replace: true };

    if (!input.market) {
      const popular = popularMarkets(markets, input.kind);
      const tickers = await venues.prices(venueId, popular);
      const rows = popular.flatMap((market): Row[] => {
        const ticker = tickers.find(({ marketId }) => marketId === market.id);
        return ticker ? [[market.symbol, priceText(ticker)]] : [];
      });
      return { title: `${t('trade.price.title')} · ${where}`, rows, buttons: [[refresh]] };
    }

    const market = requireMarket(markets, input.market, input.kind);
    const [ticker] = await venues.prices(venueId, [market]);
    if (!ticker) throw new Problem('trade.price.none', { symbol: market.symbol });
    return {
      title: `${market.symbol} ${priceText(ticker)} · ${where}`,
      rows: ticker.dayVolume ? [[t('trade.price.volume'), usd(ticker.dayVolume).replace(/\.\d+$/, '')]] : [],
      buttons: [[...tradeButtons(t, market), refresh]],
    };
  },
});
