import Big from 'big.js';
import type { Hex } from 'viem';
import { decimal, min, sum } from '../../lib/decimal.ts';
import type { Action, OrderAction, Rejection, Result, TransferAction } from '../action.ts';
import { type LoggedFill, totalOf } from '../chain/assemble.ts';
import { type Call, callOf, type Reader, toAtoms } from '../chain/calls.ts';
import type { Log } from '../chain/node.ts';
import { eventsOf } from '../chain/pairs.ts';
import { RefusedError } from '../errors.ts';
import type { Level, Market } from '../market.ts';
import { abi, cancelCall, isBidIn, keyIn, ROUTER } from './contracts.ts';
import { gridOf, keyOf, levelOf, orderIdOf, priceAt, readBook, TOP_INDEX, worthOf } from './markets.ts';

export type RouterAction = Action | TransferAction;

/** The only transfer that the router has is a claim. */
function marketOf(action: RouterAction): Market {
  const market = action.type === 'transfer' ? action.claim?.market : action.market;
  if (!market) throw new RefusedError('unsupported', "Sera's router has no subaccounts.");
  return market;
}

/** `deadline` is in seconds. */
export async function plan(read: Reader, action: RouterAction, user: Hex, deadline: bigint): Promise<Call> {
  const market = gridOf(marketOf(action)).address;
  switch (action.type) {
    case 'cancel':
      return cancelCall(market, keyOf(action.orderId));
    case 'transfer':
      return callOf(ROUTER, abi, 'claim', [deadline, [{ market, orderKeys: action.claim?.orderIds.map(keyOf) ?? [] }]]);
    case 'order': {
      const { bids, asks } = await readBook(read, action.market);
      return orderCall(action, action.side === 'buy' ? asks : bids, user, deadline);
    }
    default:
      throw new RefusedError('unsupported', `Sera's router has no ${action.type}.`);
  }
}

/** Never a worse price than the order's. One that cannot rest may be held to the end of the range instead. */
function indexOf({ market, side, price, timeInForce }: OrderAction): number {
  const grid = gridOf(market);
  const exact = Big(price).minus(grid.minPrice).div(grid.tick);
  const held = side === 'buy' ? exact.gt(TOP_INDEX) && TOP_INDEX : exact.lt(0) && 0;
  if (held !== false && timeInForce === 'ioc') return held;
  if (exact.lt(0) || exact.gt(TOP_INDEX)) {
    throw new RefusedError('other', `This market's prices run from ${grid.minPrice} to ${priceAt(grid, TOP_INDEX)}.`);
  }
  return exact.round(0, side === 'buy' ? Big.roundDown : Big.roundUp).toNumber();
}

export function orderCall(action: OrderAction, offers: Level[], user: Hex, deadline: bigint): Call {
  const { side, size, timeInForce } = action;
  const grid = gridOf(action.market);
  const index = indexOf(action);
  const limit = priceAt(grid, index);
  const within = offers.filter(({ price }) => (side === 'buy' ? Big(price).lte(limit) : Big(price).gte(limit)));
  if (timeInForce === 'ioc' && within.length === 0)
    throw new RefusedError('noMatch', 'Nothing is on offer within the limit.');

  const amounts =
    side === 'buy'
      ? { rawAmount: toAtoms(costOf(size, within, limit).div(grid.unit), 0), baseAmount: 0n }
      : { rawAmount: 0n, baseAmount: toAtoms(size, grid.base.decimals) };
  if (amounts.rawAmount >= 2n ** 64n) throw new RefusedError('invalidSize', `The book cannot hold ${size}.`);
  const order = { market: grid.address, deadline, user, useNative: false, ...amounts };
  const kind = side === 'buy' ? 'Bid' : 'Ask';
  // The index bounds every match, so a market order needs no least amount, and may fill in part.
  return timeInForce === 'ioc'
    ? callOf(ROUTER, abi, `market${kind}`, [{ ...order, limitPriceIndex: index, expendInput: true }])
    : callOf(ROUTER, abi, `limit${kind}`, [
        { ...order, priceIndex: index, claimBounty: 0, postOnly: timeInForce === 'postOnly' },
      ]);
}

/** A bid names what it spends. Priced wholly at its limit, it would buy too much from cheaper offers. */
function costOf(size: string, offers: Level[], limit: string): Big {
  let [left, cost] = [Big(size), Big(0)];
  for (const offer of offers) {
    const taken = min(left, offer.size);
    [left, cost] = [left.minus(taken), cost.plus(taken.times(offer.price))];
  }
  return cost.plus(left.times(limit));
}

/** `logs` are one account's. Nothing names a maker when its order is taken, so that fill dates from its claim. */
export function fillsIn(market: Market, logs: Log[]): LoggedFill[] {
  const grid = gridOf(market);
  const events = eventsOf(abi, grid.address, logs);
  return events.flatMap(({ eventName, args, log }) => {
    if (eventName !== 'TakeOrder' && eventName !== 'ClaimOrder') return [];
    const [isBid, rate, orderId] =
      eventName === 'ClaimOrder'
        ? [args.isBid, market.makerFee, orderIdOf(grid, args)]
        : [isBidIn(args.options), market.takerFee, nameOf(market, logs, log.transactionHash)];
    const fee = decimal(worthOf(grid, args.rawAmount).times(rate));
    const level = levelOf(grid, args.priceIndex, args.rawAmount);
    return [{ log, orderId, marketId: market.id, side: isBid ? 'buy' : 'sell', ...level, fee }];
  });
}

/** The order that a transaction left on the book, or else its hash. */
function nameOf(market: Market, logs: Log[], hash: Hex): string {
  const grid = gridOf(market);
  const own = logs.filter(({ transactionHash }) => transactionHash === hash);
  const made = eventsOf(abi, grid.address, own).find((event) => event.eventName === 'MakeOrder');
  return made ? orderIdOf(grid, keyIn(made.args)) : hash;
}

export function result(action: RouterAction, { hash, logs }: { hash: Hex; logs: Log[] }): Result | Rejection {
  const market = marketOf(action);
  const grid = gridOf(market);
  if (action.type !== 'order') {
    // Both succeed when there is nothing to do.
    const [wanted, reason, detail] =
      action.type === 'transfer'
        ? (['ClaimOrder', 'other', 'The proceeds had been paid out already.'] as const)
        : (['CancelOrder', 'orderGone', 'The order was no longer on the book.'] as const);
    const acted = eventsOf(abi, grid.address, logs).some(({ eventName }) => eventName === wanted);
    return acted ? { status: 'closed' } : { status: 'rejected', reason, detail };
  }

  const orderId = nameOf(market, logs, hash);
  const status = orderId === hash ? 'closed' : 'open';
  const fills = fillsIn(market, logs);
  const total = totalOf(fills);
  if (!total) return { status, orderId };
  // Rounding to raw units moves the size by a speck, which makes the order neither partial nor larger.
  const speck = Big(grid.unit)
    .times(fills.length + 1)
    .div(total.price);
  const size = status === 'closed' && Big(total.size).minus(action.size).abs().lt(speck) ? action.size : total.size;
  return { status, orderId, filled: { ...total, size, fee: decimal(sum(fills.map(({ fee }) => fee))) } };
}
