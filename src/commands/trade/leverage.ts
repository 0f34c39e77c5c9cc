import { commandOn } from '../../cards/actions.ts';
import { inRows } from '../../cards/pages.ts';
import { venueLabel } from '../../cards/venue.ts';
import { type OrderInput, parseOrder } from '../../input/order.ts';
import { parseLeverage } from '../../input/values.ts';
import { Problem } from '../../lib/problem.ts';
import { openDesk } from '../../trading/desk.ts';
import { quoteLeverage } from '../../trading/manage.ts';
import { marketOption, namedVenue, onVenueOption, requireMarket } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { askMarket } from './ask.ts';
import { offer } from './offer.ts';

const PRESETS = [1, 2, 3, 5, 10, 20];

export const leverage = defineCommand({
  name: 'leverage',
  aliases: ['lev'],
  description: 'trade.command.leverage',
  examples: ['/leverage ETH 3x'],
  access: 'trader',
  audience: 'owner',
  options: [marketOption, { name: 'leverage', description: 'trade.option.leverage' }, onVenueOption],

  parse(text): OrderInput {
    const { amount, ...input } = parseOrder(text, ['market', 'amount', 'leverage', 'venue']);
    if (!amount) return input;
    if (input.leverage || amount.unit === 'usd' || amount.unit === 'share')
      throw new Problem('trade.problem.leverageOnly');
    return { ...input, leverage: parseLeverage(amount.value) };
  },

  async run(context, input) {
    const { t, venues } = context;
    const desk = await openDesk(context, context.user, namedVenue(venues, input));
    if (!input.market) return askMarket(context, { name: 'leverage', input, desk }, 'perp', '5x');
    const market = requireMarket(desk.markets, input.market, 'perp');
    const line = (value: number): string => commandOn('leverage', desk.venueId, market, { leverage: value });
    if (input.leverage)
      return offer(context, await quoteLeverage(context, desk, market, input.leverage), line(input.leverage));

    const terms = await desk.venue.terms(desk.access, market);
    const most = Math.min(market.maxLeverage ?? desk.key.maxLeverage, desk.key.maxLeverage);
    return {
      title: `${t('trade.ask.leverage', { symbol: market.symbol })} · ${venueLabel(t, venues, desk.venueId)}`,
      rows: terms.leverage ? [[t('trade.row.leverage'), `${terms.leverage}x`]] : [],
      buttons: inRows(
        PRESETS.filter((value) => value <= most).map((value) => ({
          label: `${value}x`,
          run: line(value),
          replace: true,
        })),
      ),
    };
  },
});
