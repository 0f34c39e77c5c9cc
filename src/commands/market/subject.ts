import { commandOn } from '../../cards/actions.ts';
import type { Button, Card } from '../../cards/card.ts';
import { inRows } from '../../cards/pages.ts';
import { formatOrder, type OrderInput, parseOrder } from '../../input/order.ts';
import { priceVenue } from '../../trading/desk.ts';
import type { Market } from '../../venues/market.ts';
import { namedVenue, popularMarkets } from '../arguments.ts';
import type { Context } from '../command.ts';

/** The market and the venue that a command is about. */
export type Subject = Pick<OrderInput, 'market' | 'kind' | 'venue'>;

export const parseSubject = (text: string): Subject => parseOrder(text, ['market', 'kind', 'venue']);

export const venueFor = async (context: Context, subject: Subject): Promise<string> =>
  namedVenue(context.venues, subject) ?? priceVenue(context, context.user);

export const refreshButton = ({ t }: Context, name: string, subject: Subject): Button => ({
  label: t('trade.button.refresh'),
  run: `/${name} ${formatOrder(subject)}`,
  replace: true,
});

/** `command` may hold arguments of its own. */
export function askMarket({ t }: Context, command: string, venueId: string, markets: Market[], subject: Subject): Card {
  const choices = popularMarkets(markets, subject.kind).map((market) => ({
    label: market.symbol,
    run: commandOn(command, venueId, market),
    replace: true,
  }));
  return { title: t('trade.ask.market'), buttons: inRows(choices) };
}
