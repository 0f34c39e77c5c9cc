import Big from 'big.js';
import { type Decimal, decimal, max, min } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, OrderAction, Signed, Stamp, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import { roundLimit } from '../market.ts';
import type { Network } from '../venue.ts';
import { type Params, signQuery } from './signature.ts';

/** The narrower of the two nonce windows that the venue has documented. */
const LIFETIME = 10 * SECOND;
const TIME_IN_FORCE = { gtc: 'GTC', ioc: 'IOC', postOnly: 'GTX' };
const TRIGGER_TYPES = { sl: 'STOP', tp: 'TAKE_PROFIT' };
/** The rest of the band is left for the mark to move before the order arrives. */
const BAND_SHARE = '0.75';

export async function signAction(network: Network, action: Action, signer: Signer, stamp: Stamp): Promise<Signed> {
  const payload = await signQuery(network, paramsFor(action, stamp.clientId), signer, stamp.nonce * 1000);
  return { payload, deadline: stamp.nonce + LIFETIME };
}

function paramsFor(action: Action, newClientOrderId: string): Params {
  switch (action.type) {
    case 'cancel':
      return { symbol: action.market.id, orderId: action.orderId };
    case 'leverage':
      return { symbol: action.market.id, leverage: action.leverage };
    case 'order': {
      const isExit = action.reduceOnly && action.timeInForce === 'ioc';
      return {
        symbol: action.market.id,
        side: action.side.toUpperCase(),
        type: 'LIMIT',
        timeInForce: TIME_IN_FORCE[action.timeInForce],
        quantity: action.size,
        price: isExit ? insideBand(action, action.context?.mark) : action.price,
        reduceOnly: action.reduceOnly ? 'true' : undefined,
        newClientOrderId,
        // Otherwise even an order that has filled is answered as new.
        newOrderRespType: 'RESULT',
      };
    }
    case 'trigger':
      return {
        symbol: action.market.id,
        side: action.side.toUpperCase(),
        // The market kinds take no worst price.
        type: TRIGGER_TYPES[action.kind],
        quantity: action.size,
        price: insideBand(action, action.triggerPrice),
        stopPrice: action.triggerPrice,
        reduceOnly: 'true',
        workingType: 'MARK_PRICE',
        newClientOrderId,
      };
    default:
      throw new RefusedError('unsupported', 'this kind of action');
  }
}

/**
 * The venue refuses a price outside a band around the mark, 2% on BTC, while panics and stops allow 5%.
 * An exit has to get through, so its limit is tightened. It is never worse than the card's.
 */
function insideBand({ market, side, price }: OrderAction | TriggerAction, mark: unknown): Decimal {
  const edge = market.wire[side];
  if (typeof mark !== 'string' || typeof edge !== 'string' || mark === '0' || edge === '0') return price;
  const furthest = roundLimit(market, side, Big(edge).minus(1).times(BAND_SHARE).plus(1).times(mark));
  return decimal((side === 'buy' ? min : max)(price, furthest));
}
