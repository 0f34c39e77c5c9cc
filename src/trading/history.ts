import { and, asc, desc, eq, getTableColumns, inArray, isNotNull, lt, lte, or } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { keys } from '../db/schema/keys.ts';
import { legs, orders } from '../db/schema/orders.ts';
import type { ChatId } from '../lib/address.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';
import type { Fill } from '../venues/account.ts';
import type { Network } from '../venues/venue.ts';
import { type Reading, readDesks } from './desk.ts';
import type { Order } from './order.ts';

const PAGE = 8;

/** `network` is the one that it was confirmed on, which the operator may since have left. */
export type PastOrder = Order & { claimedAt: number; network: Network };

/** The last order of a page. The id tells apart those of one millisecond. */
export type Cursor = Pick<PastOrder, 'claimedAt' | 'id'>;

export interface HistoryPage {
  orders: PastOrder[];
  /** Absent on the last page. */
  next?: Cursor;
}

/** Confirmed orders, newest first. It walks the index on user and time, so a page costs the same at any depth. */
export async function pastOrders(db: Db, userId: ChatId, after?: Cursor): Promise<HistoryPage> {
  const older =
    after &&
    and(lte(orders.claimedAt, after.claimedAt), or(lt(orders.claimedAt, after.claimedAt), lt(orders.id, after.id)));
  const rows = await db
    .select({ ...getTableColumns(orders), network: keys.network })
    .from(orders)
    .innerJoin(keys, eq(keys.id, orders.keyId))
    .where(and(eq(orders.userId, userId), isNotNull(orders.claimedAt), older))
    .orderBy(desc(orders.claimedAt), desc(orders.id))
    .limit(PAGE + 1);

  const shown = rows.slice(0, PAGE);
  const ids = shown.map(({ id }) => id);
  const theirLegs = await db.select().from(legs).where(inArray(legs.orderId, ids)).orderBy(asc(legs.position));
  const page = shown.map((row) => ({
    ...row,
    claimedAt: row.claimedAt ?? row.createdAt,
    legs: theirLegs.filter(({ orderId }) => orderId === row.id),
  }));
  return { orders: page, next: rows.length > PAGE ? page.at(-1) : undefined };
}

export interface Fills {
  /** Oldest first. */
  fills: Fill[];
  /** Set when the venue gave all that it keeps: fills before this time may be missing. */
  cutAt?: number;
}

/** Fills on every linked venue, or on the named one. */
export const readFills = (services: Services, user: User, since: number, venue?: string): Promise<Reading<Fills>[]> =>
  readDesks(services, user, venue, async (desk) => {
    const fills = await desk.venue.fills(desk.access, since);
    const isFull = fills.length >= (desk.venue.fillsKept ?? Number.POSITIVE_INFINITY);
    return { fills, cutAt: isFull ? fills[0]?.time : undefined };
  });
