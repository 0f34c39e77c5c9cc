import Big from 'big.js';
import type { Estimate } from '../db/schema/orders.ts';
import { formatOrder } from '../input/order.ts';
import { type Decimal, decimal, max, min } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import { type Account, gasIn, type Terms } from '../venues/account.ts';
import type { OrderAction } from '../venues/action.ts';
import { type Book, type Market, roundSize, type Side } from '../venues/market.ts';
import { type Desk, legFor } from './desk.ts';
import { watchGuard } from './guard.ts';
import { checkLimits } from './limits.ts';
import { entryAfter, liquidationPrice, openedSize } from './margin.ts';
import { type LegProposal, type Proposal, reducesRisk } from './order.ts';
import { riskOf } from './payoff.ts';
import { direction, limitPrice, MAX_THROUGH, middle, walk } from './pricing.ts';
import { checkMinimum, freeBalance, holding, type Quantity, sizeFor } from './sizing.ts';
import { type Guarded, pnlAt, type Targets, triggersFor } from './stops.ts';

export interface TradeRequest extends Targets {
  market: Market;
  side: Side;
  quantity: Quantity;
  /** Without it, a market order. */
  limit?: Decimal;
  slippage: Decimal;
  timeInForce?: 'ioc' | 'fok' | 'postOnly';
  reduceOnly?: boolean;
  leverage?: number;
}

export interface Snapshot {
  book: Book;
  account: Account;
  terms: Terms;
}

/** All that a card needs from the venue, in one wave. */
export async function readSnapshot({ venue, access }: Desk, market: Market): Promise<Snapshot> {
  const [book, account, terms] = await Promise.all([
    venue.book(market),
    venue.account(access),
    venue.terms(access, market),
  ]);
  return { book, account, terms };
}

/** Turns a request into exact terms, or throws the `Problem` that stands in its way. */
export async function quoteTrade(
  services: Services,
  desk: Desk,
  request: TradeRequest,
  known?: Snapshot,
): Promise<Proposal> {
  const { market } = request;
  const checkDrawdown = request.reduceOnly ? undefined : watchGuard(services, desk);
  const snapshot = known ?? (await readSnapshot(desk, market));
  const { context } = snapshot.terms;
  if (request.leverage !== undefined) checkLeverage(market, request.leverage);

  const action = orderAction(request, snapshot);
  checkTimeInForce(services, desk, action);
  checkMayRest(services, desk, action);
  const { estimate, position } = appraise(desk, request, action, snapshot);
  // The premium is all that the seller of an option can gain, and says nothing of what they can lose.
  const sellsOption = market.kind === 'option' && action.side === 'sell';
  const value = sellsOption ? riskOf([action]) : estimate.value;
  const risk = reducesRisk(action) ? undefined : { value, leverage: estimate.leverage };
  const changesLeverage = request.leverage !== undefined && request.leverage !== snapshot.terms.leverage;
  if (!risk && changesLeverage) throw new Problem('trade.problem.leverageOnClose');
  await checkLimits(services, desk.key, risk).catch((error: unknown) => {
    const overOrderLimit = error instanceof Problem && error.key === 'trade.limit.order';
    throw sellsOption && overOrderLimit ? new Problem('trade.limit.optionSold', error.values) : error;
  });
  if (risk) await checkDrawdown?.(snapshot.account);
  checkFunds(action, estimate, snapshot);
  const gas = gasIn(context);
  if (gas?.level === 'empty') throw new Problem('chain.gas.empty', gas);

  if (position.size.eq(0) && (request.tp || request.sl)) throw new Problem('trade.problem.nothingToGuard');
  const triggers = triggersFor(position, request);

  // Each leg waits for the one before it: no entry at the wrong leverage, no stop without a position.
  const legs: LegProposal[] = [];
  if (changesLeverage && request.leverage) {
    legs.push(legFor(services, desk, { type: 'leverage', market, leverage: request.leverage, context }));
  }
  const entry = legs.push(legFor(services, desk, action, legs.length > 0 ? 0 : undefined)) - 1;
  legs.push(...triggers.map((trigger) => legFor(services, desk, trigger, entry)));

  return { kind: 'trade', legs, risk, details: { estimate, pnlAt: pnlAt(position, triggers) } };
}

export function checkLeverage(market: Market, leverage: number): void {
  if (market.kind !== 'perp') throw new Problem('trade.problem.perpsOnly');
  if (market.maxLeverage !== undefined && leverage > market.maxLeverage) {
    throw new Problem('trade.problem.maxLeverage', { symbol: market.symbol, most: market.maxLeverage });
  }
}

/** A venue that lacks the kind of order would run it as another. */
function checkTimeInForce({ venues }: Services, { venue, venueId }: Desk, action: OrderAction): void {
  const values = { venue: venues.name(venueId) };
  if (action.fillOrKill && !venue.fillOrKill) throw new Problem('trade.unsupported.fok', values);
  if (action.timeInForce === 'postOnly' && venue.lacksPostOnly) throw new Problem('trade.unsupported.postOnly', values);
}

/** Dropping either the price or reduce-only would make it another order, so that choice is the trader's. */
function checkMayRest({ venues }: Services, { venue, venueId }: Desk, action: OrderAction): void {
  if (!venue.reduceOnlyNeverRests || !action.reduceOnly || action.timeInForce === 'ioc') return;
  const { market, side, size, price } = action;
  const order = formatOrder({
    amount: { unit: 'coin', value: size, coin: market.symbol },
    limit: price,
    venue: venueId,
  });
  throw new Problem('trade.problem.reduceOnlyRests', { venue: venues.name(venueId), example: `/${side} ${order}` });
}

function orderAction(request: TradeRequest, snapshot: Snapshot): OrderAction {
  const { market, side } = request;
  const atMarket = request.limit === undefined;
  const fillOrKill = request.timeInForce === 'fok' ? (atMarket ? 'market' : 'limit') : undefined;
  const timeInForce = request.timeInForce === 'fok' ? 'ioc' : (request.timeInForce ?? (atMarket ? 'ioc' : 'gtc'));
  if (timeInForce === 'postOnly' && atMarket) throw new Problem('trade.problem.postOnlyNeedsPrice');
  const price = limitPrice(market, snapshot.book, side, request);

  const closable = max(0, Big(holding(snapshot.account, market)).times(-direction(side)));
  if (request.reduceOnly && closable.eq(0))
    throw new Problem('trade.problem.nothingToReduce', { symbol: market.symbol });
  const asked = orderSize(request, price, closable, snapshot);
  const size = request.reduceOnly ? roundSize(market, min(asked, closable)) : asked;

  // If the card shows a position shrinking, the order must not open the opposite one should that position be gone.
  const shrinks = closable.gt(0) && closable.gte(size) && (request.reduceOnly === true || timeInForce === 'ioc');
  checkMinimum(market, size, price, shrinks && closable.minus(size).lt(market.lot));
  const reduceOnly = shrinks && market.kind !== 'spot';
  const { context } = snapshot.terms;
  return { type: 'order', market, side, size, price, timeInForce, fillOrKill, reduceOnly, context };
}

/** A share is of the position that the order would close, or else of the funds that it could use. */
function orderSize(request: TradeRequest, price: Decimal, closable: Big, snapshot: Snapshot): Decimal {
  const { market, side, quantity } = request;
  if (quantity.unit === 'size') return roundSize(market, quantity.value);
  if (quantity.unit === 'usd') return sizeFor(market, snapshot.book, side, price, quantity.value);

  if (Big(quantity.value).gt(1)) throw new Problem('trade.problem.overWhole');
  if (market.kind === 'spot' && side === 'sell') {
    const free = Big(freeBalance(snapshot.account, market.base));
    if (free.eq(0)) throw new Problem('trade.problem.notEnoughCoins', { symbol: market.base, free: '0' });
    return roundSize(market, free.times(quantity.value));
  }
  if (closable.gt(0)) return roundSize(market, closable.times(quantity.value));

  const costPerDollar = Big(1)
    .div(leverageOf(request, snapshot) ?? 1)
    .plus(market.takerFee);
  const dearest = max(price, middle(snapshot.book) ?? price);
  return roundSize(market, funds(market, snapshot).times(quantity.value).div(costPerDollar).div(dearest));
}

const leverageOf = ({ market, leverage }: TradeRequest, { terms }: Snapshot): number | undefined =>
  market.kind === 'perp' ? (leverage ?? terms.leverage) : undefined;

const funds = (market: Market, { account, terms }: Snapshot): Big =>
  Big(terms.available ?? (market.kind === 'spot' ? freeBalance(account, market.quote) : account.available));

function appraise(
  { venue }: Desk,
  request: TradeRequest,
  action: OrderAction,
  snapshot: Snapshot,
): { estimate: Estimate; position: Guarded } {
  const { market, side, size, price: limit, timeInForce } = action;
  const { book, account, terms } = snapshot;
  const now = walk(book, side, limit, { size });
  if (timeInForce === 'postOnly' && now.size.gt(0)) throw new Problem('trade.problem.wouldCross', { limit });

  const later = Big(size).minus(now.size).times(limit);
  const value = now.value.plus(later);
  const price = value.div(size);
  const takes = timeInForce === 'ioc' || now.size.gt(0);
  const fee =
    venue.estimateFee?.(action, takes ? 'taker' : 'maker') ??
    now.value.times(market.takerFee).plus(later.times(timeInForce === 'ioc' ? market.takerFee : market.makerFee));
  const expected = now.size.gt(0) ? expectation(book, now) : undefined;
  // The best offer of a thin book can itself be far off. Options are quoted that widely as a matter of course.
  if (expected && Big(expected.impact).gt(MAX_THROUGH) && market.kind !== 'option' && !reducesRisk(action)) {
    throw new Problem('trade.problem.thinBook', { symbol: market.symbol, impact: expected.impact });
  }

  const before = Big(holding(account, market));
  const after = before.plus(Big(size).times(direction(side)));
  const held = account.positions.find(({ marketId }) => marketId === market.id);
  const entryPrice = entryAfter(before, held?.entryPrice ?? price, after, price);
  const estimate: Estimate = {
    value: decimal(value),
    fee: decimal(fee),
    expected,
    slippage: request.limit === undefined ? request.slippage : undefined,
    before: decimal(before),
    after: decimal(after),
    leverage: leverageOf(request, snapshot),
    restsUntil: timeInForce !== 'ioc' || request.tp || request.sl ? terms.restsUntil : undefined,
    topOnly: book.topOnly,
  };

  const opened = openedSize(before, after);
  if (estimate.leverage && opened.gt(0)) {
    estimate.margin = decimal(opened.times(price).div(estimate.leverage));
    const pledged = before
      .abs()
      .times(price)
      .div(held?.leverage ?? estimate.leverage);
    estimate.liquidationPrice = terms.isolated
      ? liquidationPrice(market, after, entryPrice, after.abs().times(entryPrice).div(estimate.leverage))
      : liquidationPrice(market, after, price, funds(market, snapshot).plus(pledged).minus(fee));
  }
  return { estimate, position: { market, size: after, entryPrice, price, context: terms.context } };
}

function expectation(book: Book, fill: { size: Big; value: Big }): NonNullable<Estimate['expected']> {
  const price = fill.value.div(fill.size);
  const impact = price
    .div(middle(book) ?? price)
    .minus(1)
    .abs();
  return { price: decimal(price), impact: decimal(impact), size: decimal(fill.size) };
}

/** Catches what the venue is sure to refuse. Anything closer than that is the venue's call. */
function checkFunds({ market, side, size }: OrderAction, estimate: Estimate, snapshot: Snapshot): void {
  if (market.kind === 'spot' && side === 'sell') {
    const free = freeBalance(snapshot.account, market.base);
    if (Big(free).lt(size)) throw new Problem('trade.problem.notEnoughCoins', { symbol: market.base, free });
    return;
  }
  // A flip frees the margin of the position that it closes.
  if (Big(estimate.before).times(estimate.after).lt(0)) return;
  const needed =
    market.kind === 'perp' ? estimate.margin : side === 'buy' && Big(estimate.before).gte(0) && estimate.value;
  const free = funds(market, snapshot);
  if (needed && free.lt(needed)) throw new Problem('trade.problem.notEnoughFunds', { needed, free: decimal(free) });
}
