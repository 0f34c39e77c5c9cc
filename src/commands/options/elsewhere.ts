import type { Card } from '../../cards/card.ts';
import { inRows } from '../../cards/pages.ts';
import type { Context } from '../command.ts';

const LACKS = {
  options: 'options.lacks.options',
  rfq: 'trade.unsupported.quote',
  subaccounts: 'trade.unsupported.transfer',
} as const;

/** Says that a venue lacks a capability, and offers the same command on those that have it. */
export async function elsewhere(
  { t, venues }: Context,
  capability: keyof typeof LACKS,
  venueId: string,
  commandOn: (venueId: string) => string,
): Promise<Card> {
  const able = await Promise.all(venues.ids.map(async (id) => ((await venues.get(id))[capability] ? [id] : [])));
  const buttons = able.flat().map((id) => ({ label: venues.name(id), run: commandOn(id), replace: true }));
  return {
    title: t(LACKS[capability], { venue: venues.name(venueId) }),
    notes: [t(buttons.length > 0 ? 'options.lacks.others' : 'options.lacks.all')],
    buttons: inRows(buttons),
  };
}
