import { decimal } from '../../lib/decimal.ts';
import type { JsonObject } from '../../lib/json.ts';
import type { Action, OrderAction, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';

/** The hash covers the keys in order, so each object here is written in the venue's order. */
export type WireAction = JsonObject & { type: 'order' | 'cancel' | 'updateLeverage' };

const TIME_IN_FORCE = { gtc: 'Gtc', ioc: 'Ioc', postOnly: 'Alo' };

export const cloidOf = (clientId: string): string => `0x${clientId.toLowerCase()}`;

/** All that a key ever signs. The venue would also let it move funds into a vault, so there is no way through. */
export function toWire(action: Action, clientId: string): WireAction {
  const { market } = action;
  const { asset, isolatedOnly } = market.wire;
  if (market.kind !== 'perp' && (action.type === 'trigger' || action.type === 'leverage')) {
    throw new RefusedError('unsupported', `${market.symbol} is a spot market.`);
  }

  switch (action.type) {
    case 'order': {
      // A spot sale cannot open a short, and has no position to reduce.
      const reduceOnly = action.reduceOnly && !(market.kind === 'spot' && action.side === 'sell');
      const kind = { limit: { tif: TIME_IN_FORCE[action.timeInForce] } };
      return { type: 'order', orders: [order(action, reduceOnly, kind, clientId)], grouping: 'na' };
    }
    case 'trigger': {
      // It ends with the position, but covers only the card's size: a size of zero would grow with the position.
      const kind = { trigger: { isMarket: true, triggerPx: decimal(action.triggerPrice), tpsl: action.kind } };
      return { type: 'order', orders: [order(action, true, kind, clientId)], grouping: 'positionTpsl' };
    }
    case 'cancel':
      if (!/^\d{1,15}$/.test(action.orderId)) throw new RefusedError('orderGone', 'That is not an order id.');
      return { type: 'cancel', cancels: [{ a: asset, o: Number(action.orderId) }] };
    case 'leverage': {
      if (!Number.isInteger(action.leverage)) throw new RefusedError('unsupported', 'Leverage is a whole number.');
      // The action sets the margin mode too, so it repeats the one that the account has.
      const isCross = !isolatedOnly && action.context?.isCross !== false;
      return { type: 'updateLeverage', asset, isCross, leverage: action.leverage };
    }
    default:
      throw new RefusedError('unsupported', 'This key signs only orders, cancels and leverage.');
  }
}

function order(action: OrderAction | TriggerAction, reduceOnly: boolean, kind: JsonObject, id: string): JsonObject {
  return {
    a: action.market.wire.asset,
    b: action.side === 'buy',
    p: decimal(action.price),
    s: decimal(action.size),
    r: reduceOnly,
    t: kind,
    c: cloidOf(id),
  };
}
