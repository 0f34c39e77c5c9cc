import type { HistoryPage, PastOrder } from '../trading/history.ts';
import { isFilled, isInDoubt, isResting, type Leg, lastTries, resultOf, tookEffect } from '../trading/order.ts';
import { PAPER } from '../venues/registry.ts';
import { actionText } from './actions.ts';
import type { Button, Card, Item } from './card.ts';
import { dateTime } from './format.ts';
import type { Translate } from './i18n.ts';
import { refusalText } from './problem.ts';
import { legStatus } from './receipt.ts';
import { type View, venueLabel } from './venue.ts';

/** A panic can have hundreds. */
const LEGS_SHOWN = 5;

/** Only what is on record: an order that rested may since have traded, or been cancelled. */
function outcomeText(t: Translate, leg: Leg): string {
  const { action, outcome } = leg;
  if (leg.state !== 'settled' || !outcome) return t(isInDoubt(leg) ? 'history.orders.unknown' : 'trade.status.waiting');
  if (outcome.status === 'rejected') {
    const reason = refusalText(t, outcome);
    return outcome.reason === 'orderGone' ? reason : t('history.orders.refused', { reason });
  }
  const result = resultOf(leg);
  if (!result || action.type !== 'order') return legStatus(t, leg);

  const { filled } = result;
  const traded = filled && t(isFilled(leg) ? 'trade.status.filled' : 'trade.status.partly', filled);
  if (!isResting(leg)) return traded ?? t('trade.receipt.noTrade');
  return [traded, t('history.orders.rested')].filter(Boolean).join(' · ');
}

function orderItem({ t, venues }: View, order: PastOrder): Item {
  const { kind, claimedAt, network } = order;
  const legs = lastTries(order);
  const asThen: View['venues'] = { ...venues, mode: (id) => (id === PAPER ? venues.mode(id) : network) };
  const where = [...new Set(legs.map((leg) => venueLabel(t, asThen, leg.venue)))].join(', ');
  const lines = legs.slice(0, LEGS_SHOWN).map((leg) => `${actionText(t, leg.action)} → ${outcomeText(t, leg)}`);
  const rest = legs.slice(LEGS_SHOWN);
  const done = rest.filter((leg) => (leg.action.type === 'order' ? isFilled(leg) : tookEffect(leg)));
  if (rest.length > 0) lines.push(t('history.orders.more', { more: rest.length, done: done.length }));
  return { title: `${dateTime(claimedAt)} · ${t(`trade.kind.${kind}`)} · ${where}`, lines };
}

export function historyCard(view: View, { orders, next }: HistoryPage, isFirstPage: boolean): Card {
  const { t } = view;
  const buttons: Button[] = [];
  if (!isFirstPage) buttons.push({ label: t('history.orders.newest'), run: '/history', replace: true });
  if (next) {
    const run = `/history_older ${next.claimedAt} ${next.id}`;
    buttons.push({ label: t('history.orders.older'), run, replace: true });
  }
  const rested = orders.some(({ legs }) => legs.some(isResting));
  return {
    title: t('history.orders.title'),
    items: orders.map((order) => orderItem(view, order)),
    notes: orders.length === 0 ? [t('history.orders.none')] : rested ? [t('history.orders.restedNote')] : [],
    buttons: [buttons],
  };
}
