import Big from 'big.js';
import { isFilled, type Leg, type Order, resultOf } from '../trading/order.ts';
import type { OrderAction } from '../venues/action.ts';
import { type Exchange, exchangeOf, type Sum } from '../venues/fx.ts';
import type { Card, Row } from './card.ts';
import { dateTime, exact, price, signedPercent } from './format.ts';
import type { Translate } from './i18n.ts';

const sumText = ({ amount, asset }: Sum): string => `${exact(amount)} ${asset}`;
const isSwap = ({ timeInForce }: OrderAction): boolean => timeInForce === 'ioc';

export const rateText = (base: string, quote: string, rate: Big.BigSource): string =>
  `1 ${base} = ${price(rate)} ${quote}`;

/** One line with every term that gets signed, each amount in its own token. */
export function exchangeText(t: Translate, action: OrderAction, { pay, receive }: Exchange): string {
  return t(isSwap(action) ? 'fx.action.swap' : 'fx.action.limit', { pay: sumText(pay), receive: sumText(receive) });
}

export function exchangeTerms(
  t: Translate,
  { risk }: Order,
  action: OrderAction,
  { pay, receive, reference, gas }: Exchange,
): Pick<Card, 'rows' | 'notes'> {
  const worst = Big(receive.amount).div(pay.amount);
  const { market, side, size, price: limit } = action;
  const restsUntil = action.context?.restsUntil;
  const rows: Row[] = [
    [t('fx.row.pay'), sumText(pay)],
    [t('fx.row.receive'), sumText(receive)],
    [
      t('fx.row.worst'),
      `${rateText(pay.asset, receive.asset, worst)} (${signedPercent(worst.div(reference).minus(1))})`,
    ],
    [t('fx.row.reference'), rateText(pay.asset, receive.asset, reference)],
    [t('trade.row.value'), t('trade.card.about', { amount: risk ?? '0' })],
  ];
  if (gas) rows.push([t('fx.row.gas'), sumText({ asset: pay.asset, amount: gas })]);
  if (typeof restsUntil === 'number') {
    const order = t(`trade.open.${side}`, { size, unit: market.base, price: limit });
    rows.push([t('fx.row.order'), `${order} (${market.symbol})`], [t('fx.row.until'), dateTime(restsUntil)]);
  }
  return { rows, notes: [t(isSwap(action) ? 'fx.note.swap' : 'fx.note.limit')] };
}

/**
 * The receipt of an exchange that traded, or whose quote was gone. Any other reads as the usual one does. A swap's
 * record does not say what arrived after gas, so its receipt claims only the least that was signed for.
 */
export function exchangeReceipt(
  t: Translate,
  where: string,
  { command }: Order,
  leg: Leg & { action: OrderAction },
): Card | undefined {
  const { action, outcome } = leg;
  const exchange = exchangeOf(action);
  if (!exchange) return undefined;
  if (outcome?.status === 'rejected' && outcome.reason === 'orderGone') {
    return {
      title: `${t('trade.receipt.notPlaced')} · ${where}`,
      tone: 'bad',
      notes: [exchangeText(t, action, exchange), t('fx.receipt.quoteGone')],
      buttons: [[{ label: t('fx.button.again'), run: command }]],
    };
  }

  const filled = resultOf(leg)?.filled;
  if (!filled) return undefined;
  const traded = isSwap(action)
    ? t('fx.receipt.swapped', { pay: sumText(exchange.pay), receive: sumText(exchange.receive) })
    : t(`trade.receipt.${action.side}`, { size: filled.size, price: filled.price, unit: action.market.symbol });
  return {
    title: `${t(isFilled(leg) ? 'trade.receipt.filled' : 'trade.receipt.partlyFilled')} · ${traded} · ${where}`,
    tone: 'good',
    buttons: [[{ label: t('trade.button.balance'), run: '/balance' }]],
  };
}
