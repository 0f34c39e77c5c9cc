import { sql } from 'drizzle-orm';
import { prefixed, type RawRow, readRow } from '../db/rows.ts';
import { keys } from '../db/schema/keys.ts';
import { legs, orders } from '../db/schema/orders.ts';
import type { Key } from '../keys/keys.ts';
import type { ChatId } from '../lib/address.ts';
import { dayNumber, iso, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { countUpdate, UPDATES_PER_MINUTE } from '../users/users.ts';
import type { Order } from './order.ts';

/** How long the tick leaves an order to the worker that is on it. */
export const HEAD_START = 10 * SECOND;

const CLAIMED = sql`${prefixed(orders, 'orders')}, ${prefixed(keys, 'booked')},
  (select json_agg(legs order by position) from legs where order_id = orders.id) as legs`;

export interface Claim {
  order: Order;
  /** Its nonce was taken for the first leg. */
  key: Key;
}

/**
 * The one step from `quoted` to `claimed`. Of any number of presses, on any number of instances, at most one gets
 * the order back: the others wait for its row lock and then find it no longer `quoted`. The same statement counts the
 * update against the presser's rate, books the value against the key's limits and takes a nonce. For a panic
 * it stops the user's plans too, so that no crash can come between. An `unattended` order, a plan's, is no update.
 *
 * A press does not wait for the disk here. Nothing is sent or said about the order before a later commit, which makes
 * this one durable too. If Postgres crashes in between, the card is as if never pressed, and none of its legs can move.
 */
export async function claim(
  { db, clock, config }: Services,
  press: { orderId: string; userId: ChatId; reply: NonNullable<Order['reply']>; unattended?: boolean },
): Promise<Claim | undefined> {
  const now = clock();
  const today = dayNumber(now);
  const { rateCount, rateSince } = countUpdate(now);
  const spentToday = sql`case when keys.spent_day >= ${today} then keys.spent else 0 end`;
  const presser = press.unattended
    ? sql`select * from card`
    : sql`update users set rate_count = ${rateCount}, rate_since = ${rateSince}
      from card where users.id = card.user_id and ${rateCount} <= ${UPDATES_PER_MINUTE}
      returning card.*`;

  const [row] = await db.execute(sql`
    with card as (
      select id, user_id, key_id, kind, risk, leverage from orders
      where id = ${press.orderId} and user_id = ${press.userId} and state = 'quoted' and expires_at > ${iso(now)}
      for no key update
    ), presser as (
      ${presser}
    ), booked as (
      update keys set
        nonce = greatest(keys.nonce + 1, ${now}),
        spent = ${spentToday} + coalesce(presser.risk, 0),
        spent_day = greatest(keys.spent_day, ${today})
      from presser
      where keys.id = presser.key_id and keys.network = ${config.network} and (presser.risk is null or (
        keys.status = 'active'
        and presser.risk <= keys.max_order
        and presser.risk + ${spentToday} <= keys.max_day
        and coalesce(presser.leverage, 1) <= keys.max_leverage
        and not exists (select from flags where name = 'paused')
        and not exists (
          select from guards where tripped_at is not null
          and (user_id, venue, network, owner) = (keys.user_id, keys.venue, keys.network, keys.owner)
        )
      ))
      returning keys.*
    ), stopped as (
      update plans set state = 'stopped', stopped_by = card.id
      from card, booked where card.kind = 'panic' and plans.user_id = booked.user_id and plans.state = 'active'
    )
    update orders set
      state = 'claimed', claimed_at = ${iso(now)}, due_at = ${iso(now + HEAD_START)}, reply = ${JSON.stringify(press.reply)}
    from booked where orders.id = ${press.orderId}
    returning
      ${press.unattended ? sql`null` : sql`set_config('synchronous_commit', 'off', true)`},
      ${CLAIMED}`);
  if (!row) return undefined;

  const claimedLegs = ((row.legs ?? []) as RawRow[]).map((leg) => readRow(legs, leg));
  return { order: { ...readRow(orders, row, 'orders'), legs: claimedLegs }, key: readRow(keys, row, 'booked') };
}
