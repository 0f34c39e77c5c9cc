import { outages } from '../../cards/account.ts';
import { positionText } from '../../cards/actions.ts';
import type { Card } from '../../cards/card.ts';
import { venueLabel } from '../../cards/venue.ts';
import { findMarket } from '../../input/market.ts';
import { formatOrder, type OrderInput } from '../../input/order.ts';
import { type Desk, marketById, readDesks, succeeded } from '../../trading/desk.ts';
import type { Position } from '../../venues/account.ts';
import type { Market } from '../../venues/market.ts';
import { namedVenue } from '../arguments.ts';
import type { Context } from '../command.ts';
import { urgently } from './urgent.ts';

export interface Held {
  desk: Desk;
  market: Market;
  position: Position;
}

/**
 * Runs `act` on the one position that `input` can mean, on whichever venue it is. With several it asks which.
 */
export function withPosition(
  context: Context,
  name: string,
  input: OrderInput,
  act: (held: Held) => Promise<Card> | Card,
): Promise<Card> {
  const { t, venues, user } = context;
  return urgently(context, async () => {
    const readings = await readDesks(context, user, namedVenue(venues, input), (desk) =>
      desk.venue.account(desk.access),
    );
    const matches = succeeded(readings).flatMap(({ desk, value }) =>
      value.positions.flatMap((position) => {
        const market = marketById(desk, position.marketId);
        const meant = market && (!input.market || findMarket(desk.markets, input.market, input.kind)?.id === market.id);
        return meant ? [{ desk, market, position }] : [];
      }),
    );
    const notes = outages(context, readings);
    const [only] = matches;
    // While a venue is down, the one position that we can see may not be the one that is meant.
    if (only && matches.length === 1 && notes.length === 0) return act(only);
    if (!only && succeeded(readings).length === 0) return { title: t('trade.positions.unread'), tone: 'bad', notes };
    if (!only) {
      const title = input.market ? t('trade.positions.noneIn', { symbol: input.market }) : t('trade.positions.none');
      return { title, notes: [...notes, t('trade.positions.spotHint')] };
    }
    return {
      title: t('trade.ask.position'),
      items: matches.map(({ desk, market, position }) => ({
        title: `${positionText(t, market, position.size)} · ${venueLabel(t, venues, desk.venueId)}`,
        button: {
          label: `${market.symbol} · ${venues.name(desk.venueId)}`,
          run: `/${name} ${formatOrder({ ...input, market: market.symbol, venue: desk.venueId })}`,
          replace: true,
        },
      })),
      notes,
    };
  });
}
