import Big from 'big.js';
import { type Hex, parseEventLogs, type Log as ViemLog } from 'viem';
import { decimal, min, sum, toStep } from '../../lib/decimal.ts';
import type { Action, OrderAction, Result } from '../action.ts';
import { type Call, fromAtoms, type Reader, sameAddress } from '../chain/calls.ts';
import type { Log } from '../chain/node.ts';
import { RefusedError } from '../errors.ts';
import type { Book, Level, Market } from '../market.ts';
import { cancelCall, limitCall, marketCall } from './calls.ts';
import { bookAbi } from './contracts.ts';
import { numberIn, orderIdOf, pairOf, readBook } from './markets.ts';

export async function plan(read: Reader, action: Action): Promise<Call> {
  const pair = pairOf(action.market);
  if (action.type === 'cancel') return cancelCall(pair.address, [numberIn(action.orderId)]);
  if (action.type !== 'order') throw new RefusedError('unsupported', `Kuru has no ${action.type}.`);
  const { side, price, size, timeInForce } = action;
  if (timeInForce === 'ioc') return immediateCall(action, await readBook(read, action.market));
  return limitCall(pair, side, price, size, timeInForce === 'postOnly');
}

/**
 * Kuru has no immediate-or-cancel limit order: a market order names what it spends and the least that it accepts.
 * So this spends what the book offers within the limit right now, with a floor that holds the average to that limit.
 */
function immediateCall({ market, side, size: wanted, price: limit }: OrderAction, book: Book): Call {
  let [size, value] = [Big(0), Big(0)];
  for (const level of side === 'buy' ? book.asks : book.bids) {
    if (side === 'buy' ? Big(level.price).gt(limit) : Big(level.price).lt(limit)) break;
    const taken = min(Big(wanted).minus(size), level.size);
    [size, value] = [size.plus(taken), value.plus(taken.times(level.price))];
  }
  if (size.eq(0)) throw new RefusedError('noMatch', 'Nothing is on offer within the limit.');

  const pair = pairOf(market);
  const [priceStep, sizeStep] = [`1e-${pair.priceDecimals}`, `1e-${pair.sizeDecimals}`];
  const afterFee = Big(1).minus(market.takerFee);
  if (side === 'sell')
    return marketCall(pair, side, size, toStep(size.times(limit), priceStep, 'down').times(afterFee));
  const spent = toStep(value, priceStep, 'up');
  return marketCall(pair, side, spent, toStep(min(size, spent.div(limit)), sizeStep, 'down').times(afterFee));
}

export interface Match extends Level {
  log: Log;
  makerOrder: number;
  maker: Hex;
  taker: Hex;
  takerBuys: boolean;
}

const eventsIn = <Name extends 'Trade' | 'OrderCreated'>(market: Market, logs: Log[], eventName: Name) =>
  parseEventLogs({
    abi: bookAbi,
    eventName,
    logs: logs.filter(({ address }) => sameAddress(address, market.id)) as unknown as ViemLog[],
  });

export const matchesIn = (market: Market, logs: Log[]): Match[] =>
  logs.flatMap((log) =>
    eventsIn(market, [log], 'Trade').map(({ args }) => ({
      log,
      makerOrder: args.orderId,
      maker: args.makerAddress,
      taker: args.takerAddress,
      takerBuys: args.isBuy,
      price: fromAtoms(args.price, 18),
      size: fromAtoms(args.filledSize, pairOf(market).sizeDecimals),
    })),
  );

/** The id of what the transaction left on the book for the account, if anything. */
export function restedIn(market: Market, account: Hex, logs: Log[]): string | undefined {
  const created = eventsIn(market, logs, 'OrderCreated').find(({ args }) => sameAddress(args.owner, account));
  return created && orderIdOf(pairOf(market), created.args.orderId);
}

export function result(action: Action, account: Hex, { hash, logs }: { hash: Hex; logs: Log[] }): Result {
  // A cancel that finds no order reverts.
  if (action.type !== 'order') return { status: 'closed' };
  const { market } = action;
  const rested = restedIn(market, account, logs);
  const outcome = { status: rested ? 'open' : 'closed', orderId: rested ?? hash } as const;

  const matches = matchesIn(market, logs).filter(({ taker }) => sameAddress(taker, account));
  const size = sum(matches.map((match) => match.size));
  if (size.eq(0)) return outcome;
  const value = sum(matches.map((match) => Big(match.size).times(match.price)));
  // Rounding what a buy spends moves its size by a speck, which makes it neither partial nor larger.
  const isWhole = !rested && size.minus(action.size).abs().lt(market.lot);
  const filled = {
    size: isWhole ? action.size : decimal(size),
    price: decimal(value.div(size)),
    fee: decimal(value.times(market.takerFee)),
  };
  return { ...outcome, filled };
}
