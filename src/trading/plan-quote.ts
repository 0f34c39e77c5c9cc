import Big from 'big.js';
import { plans } from '../db/schema/plans.ts';
import { type Decimal, decimal, min } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { randomId } from '../lib/random.ts';
import { DAY, MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { type Market, roundLimit } from '../venues/market.ts';
import type { Desk } from './desk.ts';
import type { Proposal } from './order.ts';
import { checkRoomForPlan, type Plan } from './plans.ts';
import { limitPrice, worsen } from './pricing.ts';
import { quoteTrade, readSnapshot, type Snapshot } from './quote.ts';
import { holding } from './sizing.ts';

const SHORTEST_PERIOD = 5 * MINUTE;
const LONGEST_PLAN = 365 * DAY;
const DEFAULTS = { period: DAY, buys: 30, headroom: '0.2' };

export interface PlanRequest {
  market: Market;
  amount: Decimal;
  slippage: Decimal;
  period?: number;
  duration?: number;
  cap?: Decimal;
  budget?: Decimal;
}

export interface PlanOffer {
  plan: Plan;
  /** The best offer now. */
  price: Decimal;
  leverage?: number;
}

function bestAsk({ symbol }: Market, { book }: Snapshot): Decimal {
  if (!book.asks[0]) throw new Problem('trade.problem.emptyBook', { symbol });
  return book.asks[0].price;
}

/** Fills in the defaults, makes sure that such a buy could be placed today, and stores the plan as `offered`. */
export async function offerPlan(services: Services, desk: Desk, request: PlanRequest): Promise<PlanOffer> {
  const { db, clock } = services;
  const { market, amount, slippage } = request;
  const { period, duration, budget } = scheduleOf(request);
  await checkRoomForPlan(db, desk.key.userId);

  const snapshot = await readSnapshot(desk, market);
  const price = bestAsk(market, snapshot);
  const cap = roundLimit(market, 'buy', request.cap ?? worsen('buy', price, DEFAULTS.headroom).prec(3));
  if (Big(cap).eq(0)) throw new Problem('trade.problem.belowTick', { symbol: market.symbol, tick: market.tick });
  // A plan may wait for the price to come down to its cap.
  const trial = { cap: Big(cap).lt(price) ? price : cap, slippage, spend: amount };
  const { risk } = await quoteBuy(services, desk, market, trial, snapshot);

  const now = clock();
  const plan: Plan = {
    ...{ id: randomId(), userId: desk.key.userId, keyId: desk.key.id, venue: desk.venueId },
    ...{ marketId: market.id, symbol: market.symbol, amount, period, cap, budget, slippage },
    ...{ createdAt: now, endsAt: now + duration, state: 'offered', nextAt: now, dueAt: now, told: [], stoppedBy: null },
  };
  await db.insert(plans).values(plan);
  return { plan, price, leverage: risk?.leverage };
}

/** The budget and the end each follow from the other. */
function scheduleOf(request: PlanRequest): { period: number; duration: number; budget: Decimal } {
  const { amount, budget, period = DEFAULTS.period } = request;
  if (period < SHORTEST_PERIOD) throw new Problem('plans.problem.tooOften', { minutes: SHORTEST_PERIOD / MINUTE });
  if (Math.max(period, request.duration ?? 0) > LONGEST_PLAN) {
    throw new Problem('plans.problem.tooLong', { days: LONGEST_PLAN / DAY });
  }
  if (budget && Big(budget).lt(amount)) throw new Problem('plans.problem.smallBudget', { budget, amount });

  const buys = budget ? Big(budget).div(amount).round(0, Big.roundUp).toNumber() : DEFAULTS.buys;
  const duration = request.duration ?? Math.min(buys * period, LONGEST_PLAN);
  if (duration < period) throw new Problem('plans.problem.tooShort');
  return { period, duration, budget: budget ?? decimal(Big(amount).times(Math.ceil(duration / period))) };
}

/** One period's order. Even if all of it trades at its worst price, it costs no more than `spend`. */
export async function quoteBuy(
  services: Services,
  desk: Desk,
  market: Market,
  { cap, slippage, spend }: { cap: Decimal; slippage: Decimal; spend: Decimal },
  snapshot: Snapshot,
): Promise<Proposal> {
  const price = bestAsk(market, snapshot);
  if (Big(price).gt(cap)) throw new Problem('plans.skip.aboveCap', { price, cap });
  // Against a short the buy would be a close, which passes every limit and pause.
  if (Big(holding(snapshot.account, market)).lt(0)) throw new Problem('plans.skip.short', { symbol: market.symbol });

  const limit = decimal(min(cap, limitPrice(market, snapshot.book, 'buy', { slippage })));
  const quantity = { unit: 'size', value: decimal(Big(spend).div(limit)) } as const;
  return quoteTrade(services, desk, { market, side: 'buy', quantity, limit, slippage, timeInForce: 'ioc' }, snapshot);
}
