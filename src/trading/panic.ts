import Big from 'big.js';
import { canSign } from '../keys/keys.ts';
import { decimal } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Position } from '../venues/account.ts';
import { type Desk, legFor, marketById, readDesks, succeeded } from './desk.ts';
import { type Holdings, readHoldings } from './holdings.ts';
import { cancelLegs } from './manage.ts';
import type { LegProposal, Order, Proposal } from './order.ts';
import type { Plan } from './plans.ts';
import { exitPrice } from './pricing.ts';

/** Cancels every order and closes every position, on every venue that answers. Its claim stops the plans. */
export async function quotePanic(services: Services, user: User, plans: Plan[]): Promise<Proposal> {
  const readings = await readHoldings(services, user).catch((error: unknown) => {
    // A plan can outlast the user's last key.
    if (error instanceof Problem && plans.length > 0) return [];
    throw error;
  });
  const legs: LegProposal[] = [];
  const missed: string[] = [];
  for (const reading of readings) {
    const venueId = 'desk' in reading ? reading.desk.venueId : reading.venueId;
    if ('desk' in reading && !canSign(reading.desk.key)) continue;
    try {
      if (!('desk' in reading)) throw reading.error;
      const exit = exitLegs(services, reading.desk, reading.value, legs.length);
      legs.push(...exit.legs);
      missed.push(...exit.unknownMarkets.map((market) => `${services.venues.name(venueId)} ${market}`));
    } catch (error) {
      services.log.warn({ err: error, venue: venueId }, 'a panic left a venue out');
      missed.push(services.venues.name(venueId));
    }
  }
  return { kind: 'panic', legs, keyId: plans[0]?.keyId, details: { missed } };
}

/** The markets in which the user still has a position, on the venues that answer. */
export async function positionsLeft(services: Services, { userId }: Order): Promise<string[]> {
  const trader = { id: userId, defaultVenue: null };
  const readings = await readDesks(services, trader, undefined, (desk) => desk.venue.account(desk.access));
  return succeeded(readings)
    .filter(({ desk }) => canSign(desk.key))
    .flatMap(({ desk, value }) =>
      value.positions.map(({ marketId }) => marketById(desk, marketId)?.symbol ?? marketId),
    );
}

/** Resting orders go first, so that none reopens a position. A stop stays until its position is closed. */
function exitLegs(
  services: Services,
  desk: Desk,
  { account, open }: Holdings,
  offset: number,
): { legs: LegProposal[]; unknownMarkets: string[] } {
  const held = new Set(account.positions.map(({ marketId }) => marketId));
  const guards = open.filter((order) => order.trigger && order.reduceOnly && held.has(order.marketId));
  const legs = cancelLegs(
    services,
    desk,
    open.filter((order) => !guards.includes(order)),
  );

  for (const position of account.positions) {
    const close = closeLeg(services, desk, position);
    if (!close) continue;
    const needs = offset + legs.push(close) - 1;
    const own = guards.filter((order) => order.marketId === position.marketId);
    legs.push(...cancelLegs(services, desk, own).map((leg) => ({ ...leg, needs })));
  }

  const named = new Set([...held, ...open.map(({ marketId }) => marketId)]);
  return { legs, unknownMarkets: [...named].filter((id) => !marketById(desk, id)) };
}

function closeLeg(services: Services, desk: Desk, position: Position): LegProposal | undefined {
  const market = marketById(desk, position.marketId);
  if (!market) return undefined;
  const side = Big(position.size).gt(0) ? 'sell' : 'buy';
  return legFor(services, desk, {
    type: 'order',
    market,
    side,
    size: decimal(Big(position.size).abs()),
    // Getting out matters more than the price, and the mark needs no read of each book.
    price: exitPrice(market, side, position.markPrice),
    timeInForce: 'ioc',
    reduceOnly: true,
    context: position.context,
  });
}
