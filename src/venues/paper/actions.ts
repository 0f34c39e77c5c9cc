import Big from 'big.js';
import { type Decimal, decimal, min } from '../../lib/decimal.ts';
import type { Action, CancelAction, LeverageAction, OrderAction, Result, TriggerAction } from '../action.ts';
import { type Refusal, RefusedError } from '../errors.ts';
import { type Market, roundPrice, roundSize } from '../market.ts';
import { BOUNDS, CURRENCY, holdingIn, nextId, type PaperAccount, type PaperOrder } from './document.ts';
import { fillOrder, hasPurpose, match, tidy, totalOf } from './fills.ts';
import { freeCoins, freeMargin, heldByOrders, leverageOn, maxLeverage, reducible } from './margin.ts';
import type { Moment } from './quotes.ts';

/** The account holds one currency, so it can pay for spot in no other. */
export const isTradable = (market: Market): boolean =>
  market.kind === 'perp' || (market.kind === 'spot' && market.quote === CURRENCY);

/** A stop-loss that sells, and a take-profit that buys, wait for the price to fall. */
export function hasFired({ side, trigger }: PaperOrder, mark: Decimal): boolean {
  if (!trigger) return false;
  return (trigger.kind === 'sl') === (side === 'sell') ? Big(mark).lte(trigger.price) : Big(mark).gte(trigger.price);
}

/** Changes `account`. After a `RefusedError` it is half changed, and has to be thrown away. */
export function perform(account: PaperAccount, action: Action, moment: Moment): Result {
  const result = dispatch(account, action, moment);
  tidy(account, moment.now);
  return result;
}

function dispatch(account: PaperAccount, action: Action, moment: Moment): Result {
  switch (action.type) {
    case 'order':
      return placeOrder(account, action, moment);
    case 'trigger':
      return placeTrigger(account, action, moment);
    case 'cancel':
      return cancel(account, action);
    case 'leverage':
      return setLeverage(account, action, moment);
  }
}

function ensure(condition: unknown, reason: Refusal, detail: string): asserts condition {
  if (!condition) throw new RefusedError(reason, detail);
}

function checkPrice(market: Market, price: Decimal): void {
  const onTick = Big(price).gt(0) && Big(price).eq(roundPrice(market, price, 'down'));
  ensure(onTick, 'invalidPrice', `${price} is not a valid price for ${market.symbol}.`);
}

function newOrder(account: PaperAccount, action: OrderAction | TriggerAction, now: number): PaperOrder {
  const { market, side, size, price } = action;
  checkPrice(market, price);
  const onLot = Big(size).gt(0) && Big(size).eq(roundSize(market, size));
  ensure(onLot, 'invalidSize', `${size} is not a positive multiple of ${market.lot}.`);
  const reduceOnly = action.type === 'trigger' || action.reduceOnly;
  return { id: nextId(account), marketId: market.id, side, size, price, reduceOnly, placedAt: now };
}

function rest(account: PaperAccount, order: PaperOrder): void {
  ensure(account.orders.length < BOUNDS.orders, 'tooManyOrders', `At most ${BOUNDS.orders} orders can be open.`);
  account.orders.push(order);
}

function checkEntry(account: PaperAccount, { market, size, price }: OrderAction): void {
  const { minSize = '0', minValue = '0' } = market;
  ensure(Big(size).gte(minSize), 'belowMinimum', `The minimum size is ${minSize}.`);
  ensure(Big(size).times(price).gte(minValue), 'belowMinimum', `The minimum value is ${minValue} ${market.quote}.`);
  const inUse = new Set([...account.holdings, ...account.orders].map(({ marketId }) => marketId)).add(market.id);
  ensure(
    holdingIn(account, market.id) || inUse.size <= BOUNDS.holdings,
    'positionLimit',
    `At most ${BOUNDS.holdings} markets can be held at once.`,
  );
}

function placeOrder(account: PaperAccount, action: OrderAction, { now, quotes }: Moment): Result {
  const { market, side, timeInForce } = action;
  ensure(isTradable(market), 'unsupported', `${market.symbol} cannot be traded on paper.`);
  const book = quotes.get(market.id)?.book;
  ensure(book, 'noOraclePrice', `${market.symbol} has no price.`);
  const order = newOrder(account, action, now);

  const closable = reducible(account, market.id, side);
  if (order.reduceOnly) {
    ensure(closable.gt(0), 'nothingToReduce', 'There is no position for this order to reduce.');
    order.size = decimal(min(order.size, closable));
  } else {
    checkEntry(account, action);
  }
  if (market.kind === 'spot') {
    order.spotFee = market.makerFee;
    const covered = side === 'buy' || freeCoins(account, market.id).gte(order.size);
    ensure(covered, 'insufficientFunds', `Not enough free ${market.base}.`);
  } else {
    account.leverage[market.id] = leverageOn(account, market);
  }
  const opens = closable.lt(order.size);
  const heldBefore = heldByOrders(account);

  const levels = match(book, order, order.size);
  ensure(timeInForce !== 'postOnly' || levels.length === 0, 'wouldCross', 'The order would trade at once.');
  ensure(timeInForce !== 'ioc' || levels.length > 0, 'noMatch', 'Nothing is on offer within the limit price.');
  const fills = fillOrder(account, market, order, { levels, feeRate: market.takerFee, time: now });
  const rests = timeInForce !== 'ioc' && Big(order.size).gt(0);
  if (rests) rest(account, order);

  // An account that is short of margin must still be able to close.
  const needsFunds = opens || (rests && !order.reduceOnly && heldByOrders(account).gt(heldBefore));
  ensure(!needsFunds || freeMargin(account, quotes).gte(0), 'insufficientFunds', `Not enough free ${CURRENCY}.`);
  return { status: rests ? 'open' : 'closed', orderId: order.id, filled: totalOf(fills) };
}

function placeTrigger(account: PaperAccount, action: TriggerAction, { now, quotes }: Moment): Result {
  const { market, kind, triggerPrice } = action;
  ensure(market.kind === 'perp', 'unsupported', 'Only perps take triggers.');
  const mark = quotes.get(market.id)?.price;
  ensure(mark, 'noOraclePrice', `${market.symbol} has no price.`);
  checkPrice(market, triggerPrice);
  const order = { ...newOrder(account, action, now), trigger: { kind, price: triggerPrice } };
  ensure(hasPurpose(account, order), 'nothingToReduce', 'There is no position for this trigger to close.');
  ensure(!hasFired(order, mark), 'invalidTrigger', `The price, ${mark}, is already past ${triggerPrice}.`);
  rest(account, order);
  return { status: 'open', orderId: order.id };
}

function cancel(account: PaperAccount, { market, orderId }: CancelAction): Result {
  const order = account.orders.find(({ id, marketId }) => id === orderId && marketId === market.id);
  ensure(order, 'orderGone', 'The order is no longer open.');
  account.orders = account.orders.filter((other) => other !== order);
  return { status: 'closed' };
}

function setLeverage(account: PaperAccount, { market, leverage }: LeverageAction, { quotes }: Moment): Result {
  ensure(market.kind === 'perp', 'unsupported', 'Only perps have leverage.');
  const allowed = Number.isInteger(leverage) && leverage >= 1 && leverage <= maxLeverage(market);
  ensure(allowed, 'other', `Leverage on ${market.symbol} is a whole number from 1 to ${maxLeverage(market)}.`);
  const freeBefore = freeMargin(account, quotes);
  account.leverage[market.id] = leverage;
  const affordable = freeMargin(account, quotes).gte(min(0, freeBefore));
  ensure(affordable, 'insufficientFunds', `Not enough margin for ${leverage}x.`);
  return { status: 'closed' };
}
