import { SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, Signed, Stamp } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import { type Params, signQuery } from './signature.ts';

/** The narrower of the two nonce windows that the venue has documented. */
const LIFETIME = 10 * SECOND;
const TIME_IN_FORCE = { gtc: 'GTC', ioc: 'IOC', postOnly: 'GTX' };
const TRIGGER_TYPES = { sl: 'STOP', tp: 'TAKE_PROFIT' };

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
    case 'order':
      return {
        symbol: action.market.id,
        side: action.side.toUpperCase(),
        type: 'LIMIT',
        timeInForce: TIME_IN_FORCE[action.timeInForce],
        quantity: action.size,
        price: action.price,
        reduceOnly: action.reduceOnly ? 'true' : undefined,
        newClientOrderId,
        // Otherwise even an order that has filled is answered as new.
        newOrderRespType: 'RESULT',
      };
    case 'trigger':
      return {
        symbol: action.market.id,
        side: action.side.toUpperCase(),
        // The market kinds take no worst price.
        type: TRIGGER_TYPES[action.kind],
        quantity: action.size,
        price: action.price,
        stopPrice: action.triggerPrice,
        reduceOnly: 'true',
        workingType: 'MARK_PRICE',
        newClientOrderId,
      };
    default:
      throw new RefusedError('unsupported', 'this kind of action');
  }
}
