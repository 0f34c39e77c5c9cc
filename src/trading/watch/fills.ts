import Big from 'big.js';
import { and, eq, getTableColumns, inArray, sql } from 'drizzle-orm';
import type { Db } from '../../db/connect.ts';
import { keys } from '../../db/schema/keys.ts';
import type { Cursor } from '../../db/schema/notices.ts';
import { legs, orders } from '../../db/schema/orders.ts';
import { decimal, sum } from '../../lib/decimal.ts';
import { MINUTE } from '../../lib/time.ts';
import type { Fill } from '../../venues/account.ts';
import type { Desk } from '../desk.ts';
import { isInDoubt, isResting, type Leg, resultOf } from '../order.ts';
import type { Execution } from './notices.ts';
import type { Watch } from './schedule.ts';

/** How much older than a fill that is already listed a latecomer may be. */
const OVERLAP = 10 * MINUTE;
/** How far a venue's clock may be behind ours. */
const SKEW = MINUTE;
const MOST_MATCHED = 100;

/** `unfinished`: its final receipt is still to come. */
type OwnLeg = Leg & { unfinished: boolean };

export interface News {
  executions: Execution[];
  cursor: Cursor;
  /** Some fills were left for later, since a receipt may yet show them. */
  held: boolean;
}

/** The fills that the user has not been told of, by a notice or by a receipt. */
export async function readNews(db: Db, { venue, access }: Desk, watch: Watch): Promise<News> {
  const cursor = watch.cursor ?? { since: watch.linkedAt, seen: [], matched: [] };
  const listed = (await venue.fills(access, cursor.since)).filter(({ time }) => time >= cursor.since);
  const seen = new Set(cursor.seen);
  const fresh = [...new Map(listed.map((fill) => [fill.id, fill])).values()].filter(({ id }) => !seen.has(id));
  if (fresh.length === 0) return { executions: [], cursor, held: false };

  // A leg is stored before it is sent, so reading the legs second misses none that made one of these fills.
  const own = await legsBehind(db, watch, fresh);
  const matched = new Map(cursor.matched);
  const held = new Set<Fill>();
  const untold = new Map<string, { cause: Execution['cause']; fills: [Fill, ...Fill[]] }>();
  for (const fill of fresh) {
    const leg = fill.liquidation ? undefined : own.find((each) => resultOf(each)?.orderId === fill.orderId);
    if (leg ? leg.unfinished && leg.action.type === 'order' : own.some((each) => mayHaveMade(each, fill))) {
      held.add(fill);
    } else if (!(leg && isOnReceipt(leg, fill, matched, watch))) {
      const cause = causeOf(fill, leg, watch);
      const name = [fill.liquidation ? cause : fill.orderId, fill.marketId, fill.side].join(' ');
      if (!untold.get(name)?.fills.push(fill)) untold.set(name, { cause, fills: [fill] });
    }
  }

  const newest = listed.reduce((time, fill) => Math.max(time, fill.time), 0);
  const wanted = [...held].reduce((time, fill) => Math.min(time, fill.time), newest - OVERLAP);
  const since = Math.max(cursor.since, wanted);
  // A replica that lags may leave out a fill that it listed before, so only one known to be old is forgotten.
  for (const fill of listed) {
    if (fill.time < since) seen.delete(fill.id);
    else if (!held.has(fill)) seen.add(fill.id);
  }
  return {
    executions: [...untold.values()].map(({ cause, fills }) => addUp(cause, fills)),
    cursor: { since, seen: [...seen], matched: [...matched].slice(-MOST_MATCHED) },
    held: held.size > 0,
  };
}

/** In one statement, so that a leg which settles meanwhile is found one way or the other. Earlier keys count too. */
function legsBehind(db: Db, { userId, venue, network, owner }: Watch, fills: Fill[]): Promise<OwnLeg[]> {
  const account = and(eq(keys.userId, userId), eq(keys.venue, venue), eq(keys.network, network), eq(keys.owner, owner));
  const ownLegs = () =>
    db
      .select({ ...getTableColumns(legs), unfinished: sql<boolean>`${orders.state} = 'claimed'` })
      .from(legs)
      .innerJoin(orders, eq(orders.id, legs.orderId))
      .innerJoin(keys, and(eq(keys.id, legs.keyId), account));
  return ownLegs()
    .where(inArray(sql`${legs.outcome} ->> 'orderId'`, [...new Set(fills.map(({ orderId }) => orderId))]))
    .unionAll(ownLegs().where(and(eq(orders.state, 'claimed'), inArray(legs.state, ['signed', 'resent']))));
}

function causeOf(fill: Fill, leg: Leg | undefined, { sighting }: Watch): Execution['cause'] {
  if (fill.liquidation) return 'liquidation';
  if (leg?.action.type === 'trigger') return leg.action.kind;
  return sighting?.stops.find(({ id }) => id === fill.orderId)?.kind ?? 'order';
}

const mayHaveMade = (leg: Leg, fill: Fill): boolean =>
  isInDoubt(leg) &&
  !fill.liquidation &&
  leg.action.type === 'order' &&
  leg.action.market.id === fill.marketId &&
  leg.action.side === fill.side &&
  fill.time >= (leg.signedAt ?? 0) - SKEW;

/** The receipt of an order that still rested shows its first fills, which are counted off in `matched`. */
function isOnReceipt(leg: Leg, fill: Fill, matched: Map<string, string>, { linkedAt }: Watch): boolean {
  const shown = leg.action.type === 'order' ? resultOf(leg)?.filled?.size : undefined;
  if (!shown || (leg.signedAt ?? 0) < linkedAt) return false;
  if (!isResting(leg)) return true;
  const total = Big(matched.get(fill.orderId) ?? 0).plus(fill.size);
  if (total.gt(shown)) return false;
  matched.set(fill.orderId, decimal(total));
  return true;
}

function addUp(cause: Execution['cause'], fills: [Fill, ...Fill[]]): Execution {
  const { marketId, side, time } = fills.at(-1) ?? fills[0];
  const size = sum(fills.map((fill) => fill.size));
  const value = sum(fills.map((fill) => Big(fill.size).times(fill.price)));
  const pnl = sum(fills.map((fill) => fill.realizedPnl ?? 0));
  return {
    ...{ cause, marketId, side, time },
    size: decimal(size),
    price: size.eq(0) ? fills[0].price : decimal(value.div(size)),
    fee: decimal(sum(fills.map((fill) => fill.fee))),
    realizedPnl: pnl.eq(0) ? undefined : decimal(pnl),
  };
}
