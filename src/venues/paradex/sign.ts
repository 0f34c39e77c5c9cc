import Big from 'big.js';
import type { Decimal } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, OrderAction, Signed, Stamp, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Write } from './api.ts';
import { identityOf } from './login.ts';
import { signStruct } from './stark.ts';

/** The venue refuses an order that arrives this long after its timestamp. */
const RECEIVE_WINDOW = 10 * SECOND;

const INSTRUCTIONS = { gtc: 'GTC', ioc: 'IOC', postOnly: 'POST_ONLY' };
/** The market kinds of stop would sign no worst price. */
const TRIGGER_TYPES = { tp: 'TAKE_PROFIT_LIMIT', sl: 'STOP_LOSS_LIMIT' };

/** Throws for a ninth decimal rather than signing another number than is sent. */
const scaled = (value: Decimal): bigint => BigInt(Big(value).times(1e8).toFixed());

export function signAction(action: Action, signer: Signer, stamp: Stamp): Signed {
  return { payload: JSON.stringify(writeOf(action, signer, stamp)), deadline: stamp.nonce + RECEIVE_WINDOW };
}

/** Cancels and leverage carry no signature: the token that is added when they are sent is enough. */
function writeOf(action: Action, signer: Signer, stamp: Stamp): Write {
  switch (action.type) {
    case 'order':
    case 'trigger':
      return { method: 'POST', path: '/orders', body: orderBody(action, signer, stamp) };
    case 'cancel':
      return { method: 'DELETE', path: `/orders/${encodeURIComponent(action.orderId)}` };
    case 'leverage': {
      const body = JSON.stringify({ leverage: action.leverage, margin_type: 'CROSS' });
      return { method: 'POST', path: `/account/margin/${encodeURIComponent(action.market.id)}`, body };
    }
    default:
      throw new RefusedError('unsupported', 'The bot signs no such action on Paradex.');
  }
}

function orderBody(action: OrderAction | TriggerAction, signer: Signer, { nonce, clientId }: Stamp): string {
  const { side, size, price } = action;
  const market = action.market.id;
  const isTrigger = action.type === 'trigger';
  const type = isTrigger ? TRIGGER_TYPES[action.kind] : 'LIMIT';
  const signature = signStruct(identityOf(signer), 'Order', {
    timestamp: BigInt(nonce),
    market,
    side: side === 'buy' ? 1n : 2n,
    orderType: type,
    size: scaled(size),
    price: scaled(price),
  });
  return JSON.stringify({
    market,
    side: side.toUpperCase(),
    type,
    size,
    price,
    instruction: INSTRUCTIONS[isTrigger ? 'gtc' : action.timeInForce],
    trigger_price: isTrigger ? action.triggerPrice : undefined,
    flags: isTrigger || action.reduceOnly ? ['REDUCE_ONLY'] : undefined,
    client_id: clientId,
    signature,
    signature_timestamp: nonce,
    recv_window: RECEIVE_WINDOW,
  });
}
