import Big from 'big.js';
import type { Estimate } from '../db/schema/orders.ts';
import type { Target } from '../input/order.ts';
import { decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Market, Side } from '../venues/market.ts';
import { PAPER } from '../venues/registry.ts';
import { counterpart } from './compare.ts';
import { type Desk, readDesks, succeeded } from './desk.ts';
import type { Proposal } from './order.ts';
import { direction } from './pricing.ts';
import { quoteTrade, type TradeRequest } from './quote.ts';

interface Candidate {
  venue: string;
  market: Market;
  side: Side;
  proposal: Proposal;
  estimate: Estimate;
  /** For one coin, after fees. */
  netPrice: Big;
  coins: Big;
  /** The book that we can see holds the whole order. */
  whole: boolean;
}

/**
 * Quotes a market order on each linked venue, and picks the best price after fees among those that could take it.
 * Paper never competes with real money.
 */
export async function quoteBest(services: Services, user: User, request: TradeRequest): Promise<Proposal> {
  const readings = await readDesks(services, user, undefined, async (desk) => {
    const market = desk.venueId === PAPER ? undefined : counterpart(desk.markets, request.market);
    const there = market && moved(request, market);
    return there && candidate(desk, there, await quoteTrade(services, desk, there));
  });
  const [best, ...others] = succeeded(readings)
    .flatMap(({ value }) => value ?? [])
    .sort((a, b) => Number(b.whole) - Number(a.whole) || a.netPrice.cmp(b.netPrice) * direction(a.side));
  const failures = readings.filter((reading) => 'error' in reading);
  if (!best) throw failures[0]?.error ?? new Problem('trade.problem.noBest');

  const runnersUp = others.map((other) => ({
    venue: other.venue,
    // In the winner's units, since one venue may quote a thousand coins where another quotes one.
    price: decimal(other.netPrice.times(best.market.multiplier ?? 1)),
    extraCost: decimal(other.netPrice.minus(best.netPrice).times(best.coins).times(direction(best.side))),
    topOnly: other.estimate.topOnly,
    partial: !other.whole,
  }));
  const missed = failures.map(({ venueId }) => services.venues.name(venueId));
  return { ...best.proposal, details: { ...best.proposal.details, runnersUp, missed } };
}

/** One venue may count in thousands of a coin where another counts in ones. */
function moved(request: TradeRequest, market: Market): TradeRequest {
  const ratio = Big(request.market.multiplier ?? 1).div(market.multiplier ?? 1);
  const { quantity } = request;
  const repriced = (target: Target | undefined): Target | undefined =>
    target?.type === 'price' ? { ...target, value: decimal(Big(target.value).div(ratio)) } : target;
  return {
    ...request,
    market,
    quantity: quantity.unit === 'size' ? { ...quantity, value: decimal(ratio.times(quantity.value)) } : quantity,
    tp: repriced(request.tp),
    sl: repriced(request.sl),
  };
}

function candidate(desk: Desk, { market, side }: TradeRequest, proposal: Proposal): Candidate | undefined {
  const estimate = proposal.details?.estimate;
  if (!estimate) return undefined;
  const size = Big(estimate.after).minus(estimate.before).abs();
  const coins = size.times(market.multiplier ?? 1);
  const netPrice = Big(estimate.fee).times(direction(side)).plus(estimate.value).div(coins);
  const whole = size.lte(estimate.expected?.size ?? 0);
  return { venue: desk.venueId, market, side, proposal, estimate, netPrice, coins, whole };
}
