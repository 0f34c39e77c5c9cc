import Big from 'big.js';
import { formatOrder } from '../input/order.ts';
import type { Market, Ticker } from '../venues/market.ts';
import type { Button } from './card.ts';
import { price, signedPercent, usd } from './format.ts';
import type { Translate } from './i18n.ts';

/** The price, and its change over a day where that is known. */
export function priceText({ price: now, dayAgoPrice }: Ticker): string {
  if (!dayAgoPrice || Big(dayAgoPrice).eq(0)) return price(now);
  return `${price(now)} (${signedPercent(Big(now).div(dayAgoPrice).minus(1))})`;
}

/** Anyone may press these. Each gets a private card of their own, on their own venue. */
export const tradeButtons = (t: Translate, { symbol }: Pick<Market, 'symbol'>): Button[] =>
  (['buy', 'sell'] as const).map((side) => ({
    label: t(`trade.button.${side}`),
    run: `/${side} ${formatOrder({ market: symbol })}`,
    shared: true,
  }));

export const wholeUsd = (value: Big.BigSource): string => usd(Big(value).round()).replace(/\.00$/, '');

export const multiplierNotes = (t: Translate, { symbol, base, multiplier = 1 }: Market): string[] =>
  multiplier === 1 ? [] : [t('trade.note.multiplier', { symbol, base, coins: multiplier })];
