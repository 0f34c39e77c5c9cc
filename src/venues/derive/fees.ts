import Big from 'big.js';
import { type Decimal, decimal, max, min, toStep } from '../../lib/decimal.ts';
import type { OrderAction, TriggerAction } from '../action.ts';
import { Wire } from './markets.ts';
import { TradeContext } from './wire.ts';

/** The venue suggests 2.2. A resting order has to outlast a rise in the price. */
const HEADROOM = 6;

/** The rate applies to the coin's price, even on an option, where a share of the premium caps it. */
export function estimateFee({ market, size, price, context }: OrderAction, role: 'maker' | 'taker'): Decimal {
  const { baseFee, feeCap } = Wire.parse(market.wire);
  const rate = role === 'taker' ? market.takerFee : market.makerFee;
  const each = Big(market.option ? TradeContext.parse(context).index : price).times(rate);
  const capped = feeCap ? min(each, Big(price).times(feeCap)) : each;
  return decimal(capped.times(size).plus(role === 'taker' ? baseFee : 0));
}

/** What is signed as `max_fee`: a ceiling for each unit of size, which even the smallest fill has to stay under. */
export function feeCeiling(action: OrderAction | TriggerAction): Decimal {
  const { market, price, context } = action;
  const byRate = max(market.takerFee, market.makerFee).times(max(price, TradeContext.parse(context).index));
  const onlyMakes = action.type === 'order' && action.timeInForce === 'postOnly';
  const byOrder = onlyMakes ? 0 : Big(Wire.parse(market.wire).baseFee).div(market.lot);
  return decimal(toStep(byRate.times(HEADROOM).plus(byOrder), '1e-12', 'up'));
}
