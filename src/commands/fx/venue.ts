import type { Card } from '../../cards/card.ts';
import { isOffline } from '../../trading/desk.ts';
import type { Fx } from '../../venues/fx.ts';
import { namedVenue } from '../arguments.ts';
import type { Context } from '../command.ts';
import type { FxInput } from './input.ts';

/** Runs `answer` on the named venue, or else on the first that exchanges currencies, or says that there is none. */
export async function onFxVenue(
  context: Context,
  input: FxInput,
  answer: (venueId: string, fx: Fx) => Promise<Card>,
): Promise<Card> {
  const { t, venues } = context;
  const named = namedVenue(venues, input);
  for (const id of named ? [named] : venues.ids) {
    const { fx } = await venues.get(id);
    if (!fx) continue;
    return named || !isOffline(context)
      ? answer(id, fx)
      : { title: t('fx.lacks.offline', { venue: venues.name(id), id }) };
  }
  return { title: named ? t('fx.lacks.named', { venue: venues.name(named) }) : t('fx.lacks.all') };
}
