import Big from 'big.js';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { DAY } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, OrderAction, Signed, Stamp, TriggerAction } from '../action.ts';
import { type Refusal, RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import { WHOLE_MARGIN } from './markets.ts';
import { seatOf } from './slots.ts';
import { type Body, CHAIN_IDS, signTransaction, TX_LIFETIME } from './transaction.ts';

/** Every resting order and stop needs an end, at most 30 days away. This is the official signer's default. */
export const ORDER_LIFETIME = 28 * DAY;

const ORDER_TYPES = { limit: 0, market: 1, sl: 2, tp: 4 };
const TIMES_IN_FORCE = { ioc: 0, gtc: 1, postOnly: 2 };

/** 48 bits of the client id. Zero would mean "none". */
export const clientIndexOf = (clientId: string): number => Number.parseInt(clientId.slice(0, 12), 16) || 1;

export function signAction(network: Network, action: Action, signer: Signer, stamp: Stamp): Signed {
  const expiredAt = stamp.now + TX_LIFETIME;
  const envelope = { chainId: CHAIN_IDS[network], nonce: stamp.nonce, skipNonce: true, expiredAt };
  const signed = signTransaction({ ...bodyOf(action, stamp), ...seatOf(signer), ...envelope }, signer.secret);
  return { payload: JSON.stringify(signed), deadline: expiredAt };
}

function bodyOf(action: Action, stamp: Stamp): Body {
  const MarketIndex = Number(action.market.id);
  switch (action.type) {
    case 'order':
    case 'trigger':
      return { kind: 'order', values: { MarketIndex, ...orderValues(action, stamp) } };
    case 'cancel':
      return { kind: 'cancel', values: { MarketIndex, Index: BigInt(action.orderId) } };
    case 'leverage': {
      // One transaction sets both the leverage and the margin mode, so the mode that the card read is sent back.
      const MarginMode = Number(action.context?.isolated === true);
      const InitialMarginFraction = Math.floor(WHOLE_MARGIN / action.leverage);
      return { kind: 'leverage', values: { MarketIndex, InitialMarginFraction, MarginMode } };
    }
    default:
      throw new RefusedError('unsupported', 'Lighter takes only orders, stops, cancels and changes of leverage.');
  }
}

function orderValues(action: OrderAction | TriggerAction, { clientId, now }: Stamp): Body['values'] {
  const { lot, tick } = action.market;
  const isTrigger = action.type === 'trigger';
  // A limit more than about 5% through the mark is refused, which could stop a panic. A market order has a bound too.
  const isMarket = !isTrigger && action.timeInForce === 'ioc';
  return {
    ClientOrderIndex: clientIndexOf(clientId),
    BaseAmount: toUnits(action.size, lot, 48, 'invalidSize'),
    Price: toUnits(action.price, tick, 32, 'invalidPrice'),
    IsAsk: Number(action.side === 'sell'),
    Type: ORDER_TYPES[isTrigger ? action.kind : isMarket ? 'market' : 'limit'],
    TimeInForce: TIMES_IN_FORCE[isTrigger ? 'ioc' : action.timeInForce],
    ReduceOnly: Number(isTrigger || action.reduceOnly),
    TriggerPrice: isTrigger ? toUnits(action.triggerPrice, tick, 32, 'invalidTrigger') : 0,
    OrderExpiry: isMarket ? 0 : Number(action.context?.restsUntil ?? now + ORDER_LIFETIME),
  };
}

/** A value that had to be rounded or that overflowed its field would not be the one on the card. */
function toUnits(value: Decimal, step: Decimal, bits: number, reason: Refusal): bigint {
  const units = Big(value).div(step);
  if (Big(value).mod(step).eq(0) && units.gt(0) && units.lt(2 ** bits)) return BigInt(decimal(units));
  throw new RefusedError(reason, `${value} is not from 1 to 2^${bits} - 1 whole steps of ${step}.`);
}
