import Big from 'big.js';
import type { Estimate } from '../db/schema/orders.ts';
import { decimal } from '../lib/decimal.ts';
import { openedSize } from '../trading/margin.ts';
import { payoffOf } from '../trading/payoff.ts';
import { costOf, type OrderAction, type PricedLot, type QuoteAction } from '../venues/action.ts';
import type { OptionTicker } from '../venues/extras.ts';
import { lotText } from './actions.ts';
import type { Row } from './card.ts';
import { dateTime, exact, percent, price, usd } from './format.ts';
import type { Translate } from './i18n.ts';

interface Part {
  rows: Row[];
  notes: string[];
}

/** `Call 1,234 · IV 45.1% · delta 0.52` */
export function tickerText(t: Translate, type: 'call' | 'put', ticker: OptionTicker | undefined): string {
  if (!ticker) return `${t(`options.${type}`)} ${t('options.chain.noPrice')}`;
  const { mark, volatility, delta } = ticker;
  return [
    `${t(`options.${type}`)} ${price(mark)}`,
    volatility && t('options.chain.volatility', { value: percent(volatility, 1) }),
    delta && t('options.chain.delta', { value: exact(Big(delta).round(2)) }),
  ]
    .filter(Boolean)
    .join(' · ');
}

export const costText = (t: Translate, cost: Big.BigSource): string =>
  t(Big(cost).lt(0) ? 'options.card.receive' : 'options.card.pay', { amount: decimal(Big(cost).abs()) });

function payoffPart(t: Translate, lots: PricedLot[], fee: Big.BigSource): Part {
  const payoff = payoffOf(lots, fee);
  const writes = lots.some(({ market, side }) => market.option && side === 'sell');
  const margined = writes ? [t('options.note.margin')] : [];
  if (!payoff) return { rows: [], notes: [t('options.note.noPayoff'), ...margined] };

  const { breakEvens, greatestLoss } = payoff;
  const coin = lots[0]?.market.base ?? '';
  const unbounded = greatestLoss === 'unbounded';
  const prices = breakEvens.map(price).join(' / ');
  return {
    rows: [
      [t('options.row.breakEven'), prices ? t('options.card.breakEven', { coin, prices }) : t('options.card.never')],
      [
        t('options.row.greatestLoss'),
        unbounded ? t('options.card.unbounded') : usd(Big(greatestLoss).round(2, Big.roundUp)),
      ],
    ],
    notes: [...(unbounded ? [t('options.note.unbounded', { coin })] : []), ...margined, t('options.note.payoff')],
  };
}

/** What an order's card adds for an option. The part of it that closes a position has no payoff of its own. */
export function optionPart(t: Translate, { market, side, price: worst }: OrderAction, estimate: Estimate): Part {
  if (!market.option) return { rows: [], notes: [] };
  const expiry: Row = [t('options.row.expiry'), dateTime(market.option.expiresAt)];
  const opened = openedSize(Big(estimate.before), Big(estimate.after));
  if (opened.eq(0)) return { rows: [expiry], notes: [] };
  const { rows, notes } = payoffPart(t, [{ market, side, size: decimal(opened), price: worst }], estimate.fee);
  return { rows: [expiry, ...rows], notes };
}

export function quotePart(t: Translate, { lots, maxFee, shown }: QuoteAction): Part {
  const { rows, notes } = payoffPart(t, lots, shown.fee);
  return {
    rows: [
      ...lots.map((lot, index): Row => [t('options.row.leg', { number: index + 1 }), lotText(t, lot)]),
      [t('options.row.total'), costText(t, costOf(lots))],
      [t('options.row.atMark'), costText(t, shown.costAtMark)],
      [t('trade.row.fee'), t('options.card.fee', { fee: shown.fee, most: maxFee })],
      ...rows,
    ],
    notes: [...notes, t('options.note.quote')],
  };
}
