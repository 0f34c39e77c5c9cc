import { positionsCard } from '../../cards/account.ts';
import { findMarket } from '../../input/market.ts';
import { formatOrder, parseOrder } from '../../input/order.ts';
import type { Reading } from '../../trading/desk.ts';
import { type Holdings, readHoldings } from '../../trading/holdings.ts';
import { marketOption, namedVenue, onVenueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';

export const positions = defineCommand({
  name: 'positions',
  aliases: ['position', 'pos'],
  description: 'trade.command.positions',
  examples: ['/positions'],
  access: 'trader',
  audience: 'owner',
  options: [marketOption, onVenueOption],
  parse: (text) => parseOrder(text, ['market', 'venue']),
  async run(context, input) {
    const { market } = input;
    const readings = await readHoldings(context, context.user, namedVenue(context.venues, input));
    const shown = market ? readings.map((reading) => narrow(reading, market)) : readings;
    const none = market ? context.t('trade.positions.noneIn', { symbol: market }) : context.t('trade.positions.none');
    return positionsCard(context, shown, { refresh: `/positions ${formatOrder(input)}`, none });
  },
});

function narrow(reading: Reading<Holdings>, typed: string): Reading<Holdings> {
  if ('error' in reading) return reading;
  const { desk, value } = reading;
  const id = findMarket(desk.markets, typed)?.id;
  const positions = value.account.positions.filter(({ marketId }) => marketId === id);
  return { desk, value: { ...value, account: { ...value.account, positions } } };
}
