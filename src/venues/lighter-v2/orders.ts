import Big from 'big.js';
import type { Hex } from 'viem';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import type { Action, OrderAction, Rejection, Result } from '../action.ts';
import { type LoggedFill, totalOf } from '../chain/assemble.ts';
import { type Call, callOf, fromAtoms, type Reader, readOne, sameAddress, toAtoms } from '../chain/calls.ts';
import type { Log } from '../chain/node.ts';
import { eventsOf } from '../chain/pairs.ts';
import { RefusedError } from '../errors.ts';
import type { Market } from '../market.ts';
import { abi, cancelCall } from './contracts.ts';
import { orderIdOf, pairOf } from './markets.ts';

function ticks(value: Decimal, tick: Decimal, reason: 'invalidSize' | 'invalidPrice'): bigint {
  const count = toAtoms(Big(value).div(tick), 0);
  if (count >= 2n ** 64n) throw new RefusedError(reason, `The book cannot hold ${value}.`);
  return count;
}

export async function plan(read: Reader, action: Action, account: Hex): Promise<Call> {
  const { market } = action;
  const pair = pairOf(market);
  if (action.type === 'cancel') return cancelCall(pair, Number(action.orderId.split('-').at(-1)));
  if (action.type !== 'order' || action.timeInForce === 'postOnly') {
    throw new RefusedError('unsupported', 'Lighter V2 has no such order.');
  }
  if (action.fillOrKill === 'market') return swapCall(action, account);

  const [price, isAsk] = [ticks(action.price, market.tick, 'invalidPrice'), action.side === 'sell'];
  const terms = [pair.id, ticks(action.size, market.lot, 'invalidSize'), price, isAsk] as const;
  if (action.fillOrKill) return callOf(pair.router, abi, 'createFoKOrder', terms);
  if (action.timeInForce === 'ioc') return callOf(pair.router, abi, 'createIoCOrder', terms);
  // Where the search for its place starts. A hint that has gone stale costs only gas.
  const hint = await readOne(read, callOf(pair.router, abi, 'suggestHintId', [pair.id, price, isAsk]));
  return callOf(pair.router, abi, 'createLimitOrder', [...terms, hint]);
}

/** The size is exact, and the worst price bounds the total. */
function swapCall({ market, side, size, price }: OrderAction, recipient: Hex): Call {
  const { router, id, base, quote } = pairOf(market);
  const [coins, bound] = [toAtoms(size, base.decimals), toAtoms(Big(size).times(price), quote.decimals)];
  return side === 'buy'
    ? callOf(router, abi, 'swapExactOutputSingle', [id, false, coins, bound, recipient, false])
    : callOf(router, abi, 'swapExactInputSingle', [id, true, coins, bound, recipient, false]);
}

/** A swap has no order id, so its transaction stands for one. */
export function fillsIn(market: Market, account: Hex, logs: Log[]): LoggedFill[] {
  const pair = pairOf(market);
  return eventsOf(abi, pair.address, logs).flatMap(({ eventName, args, log }) => {
    if (eventName !== 'Swap') return [];
    const size = fromAtoms(args.amount0, pair.base.decimals);
    // The amount paid is rounded, but every match is on a tick.
    const price = Big(fromAtoms(args.amount1, pair.quote.decimals))
      .div(size)
      .div(market.tick)
      .round()
      .times(market.tick);
    const sides = [
      ['buy', args.bidOwner, args.bidId],
      ['sell', args.askOwner, args.askId],
    ] as const;
    return sides
      .filter(([, owner]) => sameAddress(owner, account))
      .map(([side, , id]) => {
        const orderId = id === 0 ? log.transactionHash : orderIdOf(pair, id);
        return { log, orderId, marketId: market.id, side, size, price: decimal(price), fee: '0' };
      });
  });
}

export function result(action: Action, account: Hex, { hash, logs }: { hash: Hex; logs: Log[] }): Result | Rejection {
  const pair = pairOf(action.market);
  const events = eventsOf(abi, pair.address, logs);
  if (action.type !== 'order') {
    // Cancelling an order that is gone succeeds, and emits nothing.
    return events.some(({ eventName }) => eventName === 'CancelLimitOrder')
      ? { status: 'closed' }
      : { status: 'rejected', reason: 'orderGone', detail: 'The order was no longer on the book.' };
  }
  const [created] = events.flatMap(({ eventName, args }) => (eventName === 'CreateOrder' ? [args.id] : []));
  const filled = totalOf(fillsIn(action.market, account, logs).filter(({ side }) => side === action.side));
  return {
    status: action.timeInForce === 'gtc' && Big(filled?.size ?? 0).lt(action.size) ? 'open' : 'closed',
    orderId: created ? orderIdOf(pair, created) : hash,
    filled: filled && { ...filled, fee: '0' },
  };
}
