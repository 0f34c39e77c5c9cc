import Big from 'big.js';
import type { Details, legs, orders } from '../db/schema/orders.ts';
import type { Decimal } from '../lib/decimal.ts';
import type { AnyAction, OrderAction, Result } from '../venues/action.ts';

type OrderRow = typeof orders.$inferSelect;

export type Leg = typeof legs.$inferSelect;
export type Order = OrderRow & { legs: Leg[] };

export interface LegProposal {
  keyId: string;
  venue: string;
  action: AnyAction;
  needs?: number;
}

/** An order before it is stored. */
export interface Proposal {
  kind: Order['kind'];
  legs: LegProposal[];
  /** For an order without legs: a panic that has only plans to stop. */
  keyId?: string;
  details?: Details;
  /** Set on whatever adds risk, which makes it subject to limits and pauses. */
  risk?: { value: Decimal; leverage?: number };
}

/** Selling a spot holding cannot open a position, so it is as safe as a reduce-only order. */
export const reducesRisk = (action: AnyAction): boolean =>
  action.type === 'order'
    ? action.reduceOnly || (action.market.kind === 'spot' && action.side === 'sell')
    : action.type === 'trigger' || action.type === 'cancel';

/** What the venue did with the leg, if it took it. */
export const resultOf = ({ outcome }: Leg): Result | undefined =>
  outcome?.status === 'open' || outcome?.status === 'closed' ? outcome : undefined;

/** An order has traded, a stop stands or has traded, and anything else was taken. */
export function tookEffect(leg: Leg): boolean {
  const result = resultOf(leg);
  if (result?.filled) return true;
  return leg.action.type === 'trigger'
    ? result?.status === 'open'
    : leg.action.type !== 'order' && result !== undefined;
}

export const isFilled = (leg: Leg): boolean =>
  leg.action.type === 'order' && Big(resultOf(leg)?.filled?.size ?? 0).gte(leg.action.size);

/** Whether `leg` may follow the one that it needs. Any fill wants its stop, but only a whole close frees one. */
export const mayFollow = (leg: Leg, needed: Leg): boolean =>
  leg.action.type === 'cancel' && needed.action.type === 'order' ? isFilled(needed) : tookEffect(needed);

export const isResting = (leg: Leg): boolean => leg.action.type === 'order' && resultOf(leg)?.status === 'open';

/** It was sent, and what came of it is not known yet. */
export const isInDoubt = (leg: Leg): boolean => leg.state === 'signed' || leg.state === 'resent';

/** The leg that a trade's card is about, or its last try. */
export const mainLeg = (order: Order): (Leg & { action: OrderAction }) | undefined =>
  order.kind === 'trade'
    ? order.legs.findLast((leg): leg is Leg & { action: OrderAction } => leg.action.type === 'order')
    : undefined;

/** Every try at the order's take-profit or stop-loss, oldest first. */
export const triesOf = (order: Order, kind: 'tp' | 'sl'): Leg[] =>
  order.legs.filter(({ action }) => action.type === 'trigger' && action.kind === kind);

/** What the tries at one action share, and no other leg of the order does. */
function aimOf({ action, keyId, position }: Leg): string {
  if (action.type === 'trigger') return action.kind;
  if (action.type === 'cancel') return `${keyId} cancel ${action.market.id} ${action.orderId}`;
  // The context tells apart positions that two subaccounts hold in one market.
  if (action.type === 'order') return `${keyId} order ${action.market.id} ${JSON.stringify(action.context)}`;
  return String(position);
}

/** Every try at what `leg` does, oldest first. */
export function triesLike(order: Order, leg: Leg): Leg[] {
  const aim = aimOf(leg);
  return order.legs.filter((other) => aimOf(other) === aim);
}

/** The last try at each action, in the order of the card. */
export const lastTries = (order: Order): Leg[] => [...new Map(order.legs.map((leg) => [aimOf(leg), leg])).values()];

/** The last try at the leg that this one needs. */
export function neededBy(order: Order, { needs }: Leg): Leg | undefined {
  const first = needs === null ? undefined : order.legs[needs];
  return first && triesLike(order, first).at(-1);
}

/** Every leg is settled, and no entry rests whose later fills its stops have yet to guard. */
export function isFinished(order: Order): boolean {
  if (order.legs.some((leg) => leg.state !== 'settled')) return false;
  const stops = [triesOf(order, 'sl').at(-1), triesOf(order, 'tp').at(-1)].filter((leg) => leg !== undefined);
  return !order.legs.some(isResting) || stops.length === 0 || !stops.every(tookEffect);
}
