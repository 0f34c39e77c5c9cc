import { MINUTE } from '../lib/time.ts';
import { type Order, resultOf } from '../trading/order.ts';
import { isCoolingDown, walletContext } from '../venues/wallet.ts';
import { dateTime } from './format.ts';
import type { View } from './venue.ts';

/** What a venue without a trading key will and will not cancel, for a card or a receipt. */
export function cancelNotes({ t, venues }: View, { legs, createdAt }: Order): string[] {
  const notes = legs.flatMap((leg) => {
    const { sweep, cancelFrom = 0 } = walletContext(leg.action);
    const values = { venue: venues.name(leg.venue), time: dateTime(Math.ceil(cancelFrom / MINUTE) * MINUTE) };
    const stays = isCoolingDown(leg.action, leg.signedAt ?? createdAt) && !resultOf(leg);
    return [
      ...(sweep && leg.state === 'waiting' ? [t('sign.note.sweep', values)] : []),
      ...(stays ? [t('sign.note.coolingDown', values)] : []),
    ];
  });
  return [...new Set(notes)];
}
