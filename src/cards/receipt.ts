import Big from 'big.js';
import type { Outcome } from '../db/schema/orders.ts';
import {
  isFilled,
  isInDoubt,
  isResting,
  type Leg,
  lastTries,
  mainLeg,
  type Order,
  reducesRisk,
  resultOf,
  tookEffect,
  triesOf,
} from '../trading/order.ts';
import type { OrderAction, TriggerAction } from '../venues/action.ts';
import { actionText, commandOn, positionText, unitOf } from './actions.ts';
import { cancelNotes } from './cancels.ts';
import type { Button, Card, Row } from './card.ts';
import { legItems, titled } from './confirmation.ts';
import { exact, usd } from './format.ts';
import { exchangeReceipt } from './fx.ts';
import type { Translate } from './i18n.ts';
import { refusalText } from './problem.ts';
import { type View, venueLabel } from './venue.ts';

type MainLeg = Leg & { action: OrderAction };
type StopLeg = Leg & { action: TriggerAction };

/** How a confirmed order stands. It says that something failed only where a leg's outcome proves it. */
export function receiptCard(view: View, order: Order): Card {
  const main = mainLeg(order);
  const card = main ? tradeReceipt(view, order, main) : listReceipt(view, order);
  const revoked = order.legs.find(({ outcome }) => outcome?.status === 'rejected' && outcome.reason === 'keyRevoked');
  return revoked
    ? { ...card, buttons: [[{ label: view.t('trade.button.reconnect'), run: `/connect ${revoked.venue}` }]] }
    : card;
}

const wasGone = ({ outcome }: Leg): boolean => outcome?.status === 'rejected' && outcome.reason === 'orderGone';
const hasFailed = (leg: Leg): boolean =>
  leg.state === 'settled' && !(leg.action.type === 'trigger' ? tookEffect(leg) : resultOf(leg));

const stopsOf = (order: Order): StopLeg[] =>
  lastTries(order).filter((leg): leg is StopLeg => leg.action.type === 'trigger');

function failureText(t: Translate, { action, outcome }: Leg): string | undefined {
  if (outcome?.status === 'rejected') return refusalText(t, outcome);
  if (outcome?.status === 'notSent') return t(`trade.notSent.${outcome.cause}`);
  if (outcome?.status !== 'absent') return undefined;
  // Leverage leaves no record but the setting itself, which another order may have changed since.
  return action.type === 'leverage'
    ? t('trade.notSent.otherLeverage', { leverage: action.leverage })
    : t('trade.notSent.absent');
}

export function legStatus(t: Translate, leg: Leg): string {
  if (leg.state !== 'settled') return t(isInDoubt(leg) ? 'trade.status.checking' : 'trade.status.waiting');
  const isQuote = leg.action.type === 'quote';
  if (isQuote && wasGone(leg)) return t('trade.refusal.quoteGone');
  const failure = failureText(t, leg);
  if (failure) return failure;
  if (isQuote) return t('trade.receipt.filled');
  if (leg.action.type === 'trigger') return t(tookEffect(leg) ? 'trade.status.placed' : 'trade.status.dropped');
  if (leg.action.type !== 'order') return t('trade.status.done');
  const filled = resultOf(leg)?.filled;
  if (!filled) return t('trade.refusal.noMatch');
  return t(isFilled(leg) ? 'trade.status.filled' : 'trade.status.partly', { size: filled.size, price: filled.price });
}

function retryButtons(t: Translate, stops: StopLeg[]): Button[] {
  return stops.filter(hasFailed).map(({ action, venue }) => ({
    label: t(`trade.button.retry.${action.kind}`),
    style: 'danger',
    run: commandOn(action.kind, venue, action.market, { limit: action.triggerPrice }),
  }));
}

function listReceipt(view: View, order: Order): Card {
  const { t } = view;
  const legs = lastTries(order);
  const { missed = [] } = order.details;
  // A stop goes with its position. Any other order that is gone may have filled, and opened a new one.
  const endedWithClose = (leg: Leg): boolean => order.kind === 'panic' && leg.needs !== null && wasGone(leg);
  const achieved = (leg: Leg): boolean =>
    leg.action.type === 'order' ? isFilled(leg) : tookEffect(leg) || endedWithClose(leg);
  const whole = legs.every(achieved) && missed.length === 0;
  const state = order.state !== 'done' ? 'checking' : whole ? 'done' : legs.some(tookEffect) ? 'partly' : 'notDone';
  const retries = retryButtons(t, stopsOf(order));
  return {
    title: titled(view, t(`trade.receipt.${state}`), order),
    tone: state === 'done' ? 'good' : state === 'notDone' ? 'bad' : 'warning',
    items: legItems(view, legs, (leg) => [legStatus(t, leg)]),
    notes: [
      ...(state === 'checking' ? [t('trade.receipt.checkingNote')] : []),
      ...cancelNotes(view, order),
      ...(missed.length > 0 ? [t('trade.note.missed', { names: missed.join(', ') })] : []),
    ],
    buttons: retries.length > 0 ? [retries] : [],
  };
}

function tradeReceipt(view: View, order: Order, main: MainLeg): Card {
  const { t, venues } = view;
  const where = venueLabel(t, venues, main.venue);
  const terms = actionText(t, main.action);
  const exchanged = exchangeReceipt(t, where, order, main);
  if (exchanged) return exchanged;
  if (tookEffect(main)) return fillReceipt(view, order, main);
  if (main.state !== 'settled') {
    const notes = [terms, t('trade.receipt.checkingNote')];
    return { title: `${t('trade.receipt.checking')} · ${where}`, tone: 'warning', notes };
  }
  if (isResting(main)) {
    return {
      title: `${t('trade.receipt.resting')} · ${where}`,
      tone: 'good',
      notes: [terms, ...(stopsOf(order).length > 0 ? [t('trade.note.stopsLater')] : [])],
      buttons: [[{ label: t('trade.button.orders'), run: '/orders' }]],
    };
  }

  const setup = order.legs.find((leg) => leg.action.type === 'leverage');
  const cause = setup && hasFailed(setup) ? setup : main;
  const lapsed = order.reported === 'resting' && resultOf(main);
  return {
    title: `${t(resultOf(main) ? 'trade.receipt.noTrade' : 'trade.receipt.notPlaced')} · ${where}`,
    tone: 'bad',
    notes: [
      terms,
      failureText(t, cause) ?? t(lapsed ? 'trade.receipt.lapsed' : 'trade.refusal.noMatch'),
      ...(setup && tookEffect(setup) ? [`${actionText(t, setup.action)}: ${t('trade.status.done')}`] : []),
    ],
    buttons: isFinal(cause.outcome) ? [] : [[{ label: t('trade.button.again'), run: order.command }]],
  };
}

/** Refusals that another try cannot get past. */
const isFinal = (outcome: Outcome | null): boolean => outcome?.status === 'rejected' && outcome.reason === 'region';

function fillReceipt({ t, venues }: View, order: Order, main: MainLeg): Card {
  const { market, side, size } = main.action;
  const filled = resultOf(main)?.filled ?? { size: '0', price: '0' };
  const unit = unitOf(market);
  const stops = stopsOf(order);
  const unprotected =
    triesOf(order, 'sl').some(hasFailed) && !stops.some((leg) => leg.action.kind === 'sl' && tookEffect(leg));

  const estimatedFee = Big(filled.size).times(filled.price).times(market.takerFee).toFixed();
  const rows: Row[] = [
    [t('trade.row.fee'), filled.fee ? usd(filled.fee) : t('trade.card.about', { amount: estimatedFee })],
  ];
  if (order.positionAfter !== null) {
    const label = t(market.kind === 'spot' ? 'trade.row.holding' : 'trade.row.position');
    rows.push([label, positionText(t, market, order.positionAfter)]);
  }
  for (const stop of stops) {
    rows.push([t(`trade.row.${stop.action.kind}`), `${exact(stop.action.triggerPrice)} · ${legStatus(t, stop)}`]);
  }

  // A stop that waited on its entry keeps the card's date, which may be near by now.
  const restsUntil = stops.find(tookEffect)?.action.context?.restsUntil;
  const rest = { size: Big(size).minus(filled.size).toFixed(), unit };
  const headline = t(isFilled(main) ? 'trade.receipt.filled' : 'trade.receipt.partlyFilled');
  const traded = t(`trade.receipt.${side}`, { size: filled.size, price: filled.price, unit });
  const summary = `${headline} · ${traded} · ${venueLabel(t, venues, main.venue)}`;
  return {
    title: unprotected ? t('trade.receipt.unprotected', { symbol: market.symbol }) : summary,
    tone: unprotected ? 'bad' : stops.every(tookEffect) ? 'good' : 'warning',
    rows,
    notes: [
      ...(unprotected ? [summary] : []),
      ...(isFilled(main) ? [] : [t(isResting(main) ? 'trade.receipt.restRests' : 'trade.receipt.restCancelled', rest)]),
      ...(typeof restsUntil === 'number' ? [t('trade.note.restsUntil', { time: restsUntil })] : []),
    ],
    buttons: [retryButtons(t, stops), positionButtons(t, order, main)].filter((row) => row.length > 0),
  };
}

function positionButtons(t: Translate, order: Order, { action, venue }: MainLeg): Button[] {
  const { market } = action;
  const line = commandOn('share', venue, market);
  const share = { label: t('groups.button.share'), run: reducesRisk(action) ? `${line} result` : line };
  const remaining = order.positionAfter ?? order.details.estimate?.after ?? '0';
  if (market.kind === 'spot' || Big(remaining).eq(0)) {
    // Coins that were bought have no result until they are sold.
    const isPurchase = market.kind === 'spot' && action.side === 'buy';
    return [{ label: t('trade.button.balance'), run: '/balance' }, ...(isPurchase ? [] : [share])];
  }
  return [
    { label: t('trade.button.close'), run: commandOn('close', venue, market) },
    ...(market.kind === 'perp' ? [{ label: t('trade.button.stops'), run: commandOn('stops', venue, market) }] : []),
    share,
  ];
}

/** A panic closes what its card listed. `left` names positions that opened or grew since, or would not close. */
export const withPositionsLeft = (view: View, order: Order, receipt: Card, left: string[]): Card =>
  left.length === 0
    ? receipt
    : {
        ...receipt,
        title: titled(view, view.t('trade.receipt.partly'), order),
        tone: 'bad',
        notes: [view.t('trade.panic.left', { symbols: left.join(', ') }), ...(receipt.notes ?? [])],
        buttons: [[{ label: view.t('trade.kind.panic'), style: 'danger', run: '/panic' }]],
      };
