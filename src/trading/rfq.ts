import { setTimeout as sleep } from 'node:timers/promises';
import Big from 'big.js';
import { decimal, sum } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { costOf, type Lot, type PricedLot } from '../venues/action.ts';
import type { QuoteRequest, Rfq } from '../venues/extras.ts';
import { roundSize } from '../venues/market.ts';
import { type Desk, legFor } from './desk.ts';
import { watchGuard } from './guard.ts';
import { checkLimits } from './limits.ts';
import type { Proposal } from './order.ts';
import { riskOf } from './payoff.ts';
import { MAX_THROUGH } from './pricing.ts';
import { checkMinimum } from './sizing.ts';

/** How long makers get before the first look, so that the quickest is not the only one heard. */
const HEARING = 2 * SECOND;

/** Asks for quotes, or looks again at a request that is open. Without a quote yet there is no proposal. */
export async function quoteRfq(
  services: Services,
  desk: Desk,
  rfq: Rfq,
  asked: Lot[],
): Promise<{ request: QuoteRequest; proposal?: Proposal }> {
  const lots = asked.map((lot) => ({ ...lot, size: roundSize(lot.market, lot.size) }));
  const checkDrawdown = watchGuard(services, desk);
  const [marked, account] = await Promise.all([atMark(services, desk, lots), desk.venue.account(desk.access)]);
  for (const { market, size, price } of marked) checkMinimum(market, size, price, false);
  // Venues ration requests, so none is spent on a trade that the limits would stop.
  await checkLimits(services, desk.key, { value: riskOf(marked) });
  await checkDrawdown(account);

  const request = await rfq.request(desk.access, lots);
  if (request.isNew) await sleep(HEARING);
  const quote = await rfq.best(desk.access, request);
  if (!quote) return { request };

  checkPrice(quote.lots, marked);
  const risk = { value: riskOf(quote.lots) };
  await checkLimits(services, desk.key, risk);
  const { fee, ...terms } = quote;
  const leg = legFor(services, desk, {
    type: 'quote',
    ...terms,
    shown: { fee, costAtMark: decimal(costOf(marked)) },
  });
  return { request, proposal: { kind: 'quote', legs: [leg], risk } };
}

async function atMark({ venues }: Services, desk: Desk, lots: Lot[]): Promise<PricedLot[]> {
  const tickers = await venues.prices(
    desk.venueId,
    lots.map(({ market }) => market),
  );
  return lots.map((lot) => {
    const ticker = tickers.find(({ marketId }) => marketId === lot.market.id);
    if (!ticker) throw new Problem('options.rfq.noPrice', { symbol: lot.market.symbol });
    return { ...lot, price: ticker.price };
  });
}

/** Options are quoted widely as a share of their premium, so theirs is measured against the strike. */
function checkPrice(quoted: PricedLot[], marked: PricedLot[]): void {
  const extra = costOf(quoted).minus(costOf(marked));
  const scale = sum(marked.map(({ market, size, price }) => Big(size).times(market.option?.strike ?? price)));
  if (extra.gt(scale.times(MAX_THROUGH))) throw new Problem('options.rfq.tooFar', { extra: decimal(extra) });
}
