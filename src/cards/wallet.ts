import { MINUTE, SECOND } from '../lib/time.ts';
import { mainLeg, type Order } from '../trading/order.ts';
import { exchangeOf } from '../venues/fx.ts';
import { cancelNotes } from './cancels.ts';
import type { Card } from './card.ts';
import { legItems, titled } from './confirmation.ts';
import { exchangeTerms } from './fx.ts';
import type { View } from './venue.ts';

/** The terms of an order that a wallet signs. The card and the signing page both show exactly this. */
export function walletTerms(view: View, order: Order, cancelCooldown: number): Card {
  const { t } = view;
  const main = mainLeg(order);
  const exchange = main && exchangeOf(main.action);
  if (!main || !exchange) {
    const { missed = [] } = order.details;
    return {
      title: titled(view, t(`trade.kind.${order.kind}`), order),
      items: legItems(view, order.legs, () => []),
      notes: [
        ...cancelNotes(view, order),
        ...(missed.length > 0 ? [t('trade.note.missed', { names: missed.join(', ') })] : []),
      ],
    };
  }

  const rests = main.action.timeInForce !== 'ioc';
  const { rows, notes = [] } = exchangeTerms(t, order, main.action, exchange);
  const pair = { pay: exchange.pay.asset, receive: exchange.receive.asset };
  return {
    title: titled(view, t(rests ? 'fx.title.limit' : 'fx.title.swap', pair), order),
    rows,
    notes: [...notes, ...(rests ? [t('sign.note.cooldown', { minutes: cancelCooldown / MINUTE })] : [])],
  };
}

/** Confirm is a link here: the signature on that page is what confirms. */
export function walletCard({ t }: View, order: Order, terms: Card, url: string): Card {
  const seconds = Math.max(0, Math.floor((order.expiresAt - order.createdAt) / SECOND));
  return {
    ...terms,
    notes: [...(terms.notes ?? []), t('sign.note.opensPage'), t('trade.card.validFor', { seconds })],
    buttons: [
      [
        { label: t('trade.button.confirm'), url },
        { label: t('trade.button.cancel'), dismiss: order.id },
      ],
    ],
  };
}
