import Big from 'big.js';
import { formatOrder, type OrderInput } from '../input/order.ts';
import type { Decimal } from '../lib/decimal.ts';
import type { AnyAction, PricedLot } from '../venues/action.ts';
import { exchangeOf, isFx } from '../venues/fx.ts';
import type { Market } from '../venues/market.ts';
import { exact } from './format.ts';
import { exchangeText } from './fx.ts';
import type { Translate } from './i18n.ts';

/** What a size counts: coins on spot, contracts elsewhere. An FX pair is named whole, or its price would pass for dollars. */
export const unitOf = (market: Market): string =>
  market.kind === 'spot' && !isFx(market) ? market.base : market.symbol;

/** A signed size in words: `0.001 BTC long`. */
export function positionText(t: Translate, market: Market, size: Decimal): string {
  if (Big(size).eq(0)) return t('trade.position.none');
  const values = { size: exact(Big(size).abs()), unit: unitOf(market) };
  return t(`trade.position.${market.kind === 'spot' ? 'held' : Big(size).gt(0) ? 'long' : 'short'}`, values);
}

export const lotText = (t: Translate, { market, side, size, price }: PricedLot): string =>
  t(`trade.open.${side}`, { unit: unitOf(market), size, price });

/** One line with every term that gets signed. */
export function actionText(t: Translate, action: AnyAction): string {
  if (action.type === 'quote') return action.lots.map((lot) => lotText(t, lot)).join(' + ');
  if (action.type === 'transfer') {
    const { amount, asset, from, to } = action;
    return t(action.claim ? 'claim.action' : 'trade.action.transfer', { amount, asset, from, to });
  }
  const exchange = exchangeOf(action);
  if (exchange && action.type === 'order') return exchangeText(t, action, exchange);
  const names = { symbol: action.market.symbol, unit: unitOf(action.market) };
  switch (action.type) {
    case 'order':
      return t(`trade.action.${action.side}`, { ...names, size: action.size, price: action.price });
    case 'trigger':
      return t(`trade.action.${action.kind}`, {
        ...names,
        size: action.size,
        trigger: action.triggerPrice,
        price: action.price,
      });
    case 'leverage':
      return t('trade.action.leverage', { ...names, leverage: action.leverage });
    case 'cancel': {
      const { shown } = action;
      const order = shown ? openOrderText(t, names.unit, shown) : `${names.symbol} ${action.orderId}`;
      return t('trade.action.cancel', { order });
    }
  }
}

export function openOrderText(
  t: Translate,
  unit: string,
  { side, size, price, kind }: { side: 'buy' | 'sell'; size: Decimal; price: Decimal; kind?: 'tp' | 'sl' },
): string {
  return t(`trade.open.${kind ?? side}`, { unit, size, price });
}

/** A command line for a button, pinned to one market on one venue. */
export const commandOn = (name: string, venue: string, market: Market, rest: OrderInput = {}): string =>
  `/${name} ${formatOrder({ ...rest, market: market.symbol, venue })}`;
