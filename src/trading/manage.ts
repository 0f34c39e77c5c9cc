import Big from 'big.js';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { OpenOrder, Position } from '../venues/account.ts';
import type { Market } from '../venues/market.ts';
import { type Desk, legFor, marketById } from './desk.ts';
import { checkLimits } from './limits.ts';
import type { LegProposal, Proposal } from './order.ts';
import { checkLeverage } from './quote.ts';
import { cancelOf, pnlAt, type Targets, triggersFor } from './stops.ts';

/** Places stops on an open position. An older stop of the same kind is cancelled only once the new one stands. */
export async function quoteStops(
  services: Services,
  desk: Desk,
  { market, position }: { market: Market; position: Position },
  targets: Targets,
): Promise<Proposal> {
  const [open, { context }] = await Promise.all([
    desk.venue.openOrders(desk.access),
    desk.venue.terms(desk.access, market),
  ]);
  const guarded = {
    market,
    size: Big(position.size),
    entryPrice: Big(position.entryPrice),
    price: Big(position.markPrice),
    context,
  };
  const triggers = triggersFor(guarded, targets);
  const replaced = triggers.flatMap(({ kind }, index) =>
    open
      .filter((order) => order.marketId === market.id && order.trigger?.kind === kind)
      .map((order) => legFor(services, desk, cancelOf(market, order), index)),
  );
  return {
    kind: 'stops',
    legs: [...triggers.map((trigger) => legFor(services, desk, trigger)), ...replaced],
    details: { pnlAt: pnlAt(guarded, triggers) },
  };
}

export async function quoteLeverage(
  services: Services,
  desk: Desk,
  market: Market,
  leverage: number,
): Promise<Proposal> {
  checkLeverage(market, leverage);
  const { context, leverage: current } = await desk.venue.terms(desk.access, market);
  const leg = legFor(services, desk, { type: 'leverage', market, leverage, context });
  if (leverage === current) throw new Problem('trade.problem.sameLeverage', { symbol: market.symbol, leverage });

  const risk = current !== undefined && leverage < current ? undefined : { value: '0', leverage };
  await checkLimits(services, desk.key, risk);
  return { kind: 'leverage', legs: [leg], risk };
}

export function cancelLegs(services: Services, desk: Desk, open: OpenOrder[]): LegProposal[] {
  return open.flatMap((order) => {
    const market = marketById(desk, order.marketId);
    return market ? [legFor(services, desk, cancelOf(market, order))] : [];
  });
}
