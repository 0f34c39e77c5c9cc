import { ordersCard } from '../../cards/account.ts';
import type { Card } from '../../cards/card.ts';
import { findMarket } from '../../input/market.ts';
import { formatOrder, parseOrder } from '../../input/order.ts';
import { canSign } from '../../keys/keys.ts';
import { Problem } from '../../lib/problem.ts';
import { type Desk, type Reading, readDesks, succeeded } from '../../trading/desk.ts';
import { cancelLegs } from '../../trading/manage.ts';
import type { OpenOrder } from '../../venues/account.ts';
import { marketOption, namedVenue, onVenueOption } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { offer } from './offer.ts';
import { urgently } from './urgent.ts';

export const cancel = defineCommand({
  name: 'cancel',
  description: 'trade.command.cancel',
  examples: ['/cancel ETH', '/cancel all'],
  access: 'trader',
  audience: 'owner',
  options: [{ ...marketOption, description: 'trade.option.cancel' }, onVenueOption],
  parse: (text) => parseOrder(text, ['market', 'kind', 'amount', 'venue']),

  async run(context, input) {
    const { amount, market, kind } = input;
    if (amount && !(amount.unit === 'share' && amount.value === '1')) throw new Problem('trade.problem.cancelWhat');
    const readings = await readOpen(context, namedVenue(context.venues, input), (desk, order) =>
      market ? findMarket(desk.markets, market, kind)?.id === order.marketId : true,
    );
    return amount || market
      ? offerCancels(context, readings, `/cancel ${formatOrder(input)}`)
      : ordersCard(context, readings);
  },
});

/** The button beside an order in /orders. */
export const cancelOrder = defineCommand({
  name: 'cancel_order',
  description: 'trade.command.cancel',
  access: 'trader',
  audience: 'owner',
  internal: true,
  parse: (text) => text.split(' '),
  async run(context, [venue, id]) {
    const readings = await readOpen(context, venue, (_desk, order) => order.id === id);
    return offerCancels(context, readings, `/cancel_order ${venue} ${id}`);
  },
});

const readOpen = (
  context: Context,
  venue: string | undefined,
  wanted: (desk: Desk, order: OpenOrder) => boolean,
): Promise<Reading<OpenOrder[]>[]> =>
  urgently(context, () =>
    readDesks(context, context.user, venue, async (desk) =>
      (await desk.venue.openOrders(desk.access)).filter((order) => wanted(desk, order)),
    ),
  );

async function offerCancels(context: Context, readings: Reading<OpenOrder[]>[], command: string): Promise<Card> {
  const legs = succeeded(readings)
    .filter(({ desk }) => readings.length === 1 || canSign(desk.key))
    .flatMap(({ desk, value }) => cancelLegs(context, desk, value));
  if (legs.length === 0) return { ...ordersCard(context, readings), title: context.t('trade.orders.nothingToCancel') };
  const missed = readings.flatMap((reading) => ('error' in reading ? [context.venues.name(reading.venueId)] : []));
  return offer(context, { kind: 'cancel', legs, details: { missed } }, command);
}
