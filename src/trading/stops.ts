import Big from 'big.js';
import type { Target } from '../input/order.ts';
import { type Decimal, decimal } from '../lib/decimal.ts';
import type { JsonObject } from '../lib/json.ts';
import { Problem } from '../lib/problem.ts';
import type { OpenOrder } from '../venues/account.ts';
import type { CancelAction, TriggerAction } from '../venues/action.ts';
import { type Market, roundPrice } from '../venues/market.ts';
import { exitPrice, worsen } from './pricing.ts';

/** The position that stops are to guard. */
export interface Guarded {
  market: Market;
  /** Signed. */
  size: Big;
  entryPrice: Big;
  /** The price when the stop is placed. A percentage is measured from it, and it decides the right side. */
  price: Big;
  context?: JsonObject;
}

export type Targets = Partial<Record<TriggerAction['kind'], Target>>;

/** The stop-loss comes first: if only one gets placed, let it be that one. */
export function triggersFor(position: Guarded, targets: Targets): TriggerAction[] {
  return (['sl', 'tp'] as const).flatMap((kind) => {
    const target = targets[kind];
    return target ? [trigger(position, kind, target)] : [];
  });
}

function trigger({ market, size, price, context }: Guarded, kind: 'tp' | 'sl', target: Target): TriggerAction {
  if (market.kind !== 'perp') throw new Problem('trade.problem.perpsOnly');
  const above = size.gt(0) === (kind === 'tp');
  const wanted = target.type === 'price' ? Big(target.value) : worsen(above ? 'buy' : 'sell', price, target.value);
  if (wanted.lte(0)) throw new Problem('trade.problem.triggerAtZero');

  // Rounded towards the price, so that it fires no later than was asked.
  const triggerPrice = roundPrice(market, wanted, above ? 'down' : 'up');
  if (above ? price.gte(triggerPrice) : price.lte(triggerPrice)) {
    const values = { trigger: triggerPrice, price: decimal(price) };
    throw new Problem(`trade.wrongSide.${kind}${size.gt(0) ? 'Long' : 'Short'}`, values);
  }
  const side = size.gt(0) ? 'sell' : 'buy';
  const worst = exitPrice(market, side, triggerPrice);
  return { type: 'trigger', kind, market, side, size: decimal(size.abs()), triggerPrice, price: worst, context };
}

export const pnlAt = (position: Guarded, triggers: TriggerAction[]): Partial<Record<'tp' | 'sl', Decimal>> =>
  Object.fromEntries(
    triggers.map(({ kind, triggerPrice }) => [
      kind,
      decimal(Big(triggerPrice).minus(position.entryPrice).times(position.size)),
    ]),
  );

export const cancelOf = (market: Market, order: OpenOrder): CancelAction => ({
  type: 'cancel',
  market,
  orderId: order.id,
  isTrigger: order.trigger !== undefined,
  context: order.context,
  shown: { side: order.side, size: order.size, price: order.trigger?.price ?? order.price, kind: order.trigger?.kind },
});
