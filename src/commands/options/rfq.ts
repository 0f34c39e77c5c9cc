import { dateTime } from '../../cards/format.ts';
import { venueLabel } from '../../cards/venue.ts';
import { coinSize } from '../../input/market.ts';
import { type LotInput, parseLots } from '../../input/options.ts';
import { formatOrder } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { openDesk } from '../../trading/desk.ts';
import { quoteRfq } from '../../trading/rfq.ts';
import type { Lot } from '../../venues/action.ts';
import { namedVenue, onVenueOption, requireMarket } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { offer } from '../trade/offer.ts';
import { elsewhere } from './elsewhere.ts';

const line = (lots: LotInput[], venue: string): string =>
  ['/rfq', ...lots.map(({ side, ...lot }) => `${side} ${formatOrder(lot)}`), formatOrder({ venue })].join(' ');

export const rfq = defineCommand({
  name: 'rfq',
  description: 'options.command.rfq',
  examples: ['/rfq', '/rfq buy 1 ETH'],
  access: 'trader',
  audience: 'owner',
  options: [{ name: 'legs', description: 'options.option.legs' }, onVenueOption],
  parse: parseLots,

  async run(context, input) {
    const { t, venues } = context;
    const desk = await openDesk(context, context.user, namedVenue(venues, input));
    const { venueId, venue } = desk;
    if (!venue.rfq) return elsewhere(context, 'rfq', venueId, (id) => line(input.lots, id));
    const where = venueLabel(t, venues, venueId);
    if (input.lots.length === 0) {
      return {
        title: `${t('options.rfq.title')} · ${where}`,
        notes: [t('options.rfq.usage')],
        buttons: [[{ label: t('options.button.browse'), run: `/options ${formatOrder({ venue: venueId })}` }]],
      };
    }

    const lots = input.lots.map(({ side, market: typed, amount }): Lot => {
      const market = requireMarket(desk.markets, typed);
      return { market, side, size: coinSize(market, amount) };
    });
    const repeated = lots.find(({ market }, index) => lots.slice(0, index).some((lot) => lot.market === market));
    if (repeated) throw new Problem('options.rfq.repeated', { symbol: repeated.market.symbol });

    const command = line(input.lots, venueId);
    const { request, proposal } = await quoteRfq(context, desk, venue.rfq, lots);
    if (proposal) return offer(context, proposal, command);
    return {
      title: `${t('options.rfq.waiting')} · ${where}`,
      notes: [
        ...request.lots.map(({ side, size, market }) => t(`trade.card.${side}`, { size, unit: market.symbol })),
        t('options.rfq.openUntil', { time: dateTime(request.validUntil) }),
      ],
      buttons: [[{ label: t('options.button.check'), run: command, replace: true }]],
    };
  },
});
