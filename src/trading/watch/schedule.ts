import { and, eq, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../../db/connect.ts';
import { prefixed, type RawRow, readRow } from '../../db/rows.ts';
import { keys } from '../../db/schema/keys.ts';
import { accountWatches as watches } from '../../db/schema/notices.ts';
import type { Key } from '../../keys/keys.ts';
import { iso, MINUTE, SECOND } from '../../lib/time.ts';
import type { Services } from '../../services.ts';

export type Watch = typeof watches.$inferSelect;

/** Between visits. When the budget falls short they all stretch by the same factor, so no account is left out. */
export const PERIODS = { urgent: 2 * SECOND, active: 20 * SECOND, idle: 10 * MINUTE };

export interface Turn {
  watch: Watch;
  key: Key;
  /** When it was visited before this turn. */
  previousAt: number;
}

const ITS_KEY = sql`k.status = 'active'
  and (k.user_id, k.venue, k.network, k.owner) = (w.user_id, w.venue, w.network, w.owner)`;

/** Gives each linked account a watch, and ends the watch of each that is no longer linked. */
export async function enrol(db: Db): Promise<void> {
  await db.execute(sql`delete from account_watches w where not exists (select from keys k where ${ITS_KEY})`);
  await db.execute(sql`
    insert into account_watches (user_id, venue, network, owner, linked_at, visited_at, period)
    select user_id, venue, network, owner, created_at, created_at, ${PERIODS.active} from keys k
    where status = 'active' and not exists (select from account_watches w where ${ITS_KEY})
    order by id on conflict do nothing`);
}

/** The accounts that were most overdue at `dueBy`, by their own period. No other instance gets them too. */
export async function takeTurns(services: Services, venue: string, dueBy: number, limit: number): Promise<Turn[]> {
  const { db, config, clock } = services;
  // While an order is on its way, a visit could come too early to see it.
  const acted = sql`(k.nonce <> w.nonce and not exists (
    select from orders where key_id = k.id and state = 'claimed' and reported is distinct from 'resting'))`;
  const overdue = sql`extract(epoch from ${iso(dueBy)}::timestamptz - w.visited_at)::float * 1000
    / case when ${acted} then ${PERIODS.urgent} else w.period end`;
  const rows = await db.execute<RawRow>(sql`
    with due as (
      select k.id, w.visited_at, ${acted} as acted from account_watches w join keys k on ${ITS_KEY}
      where w.venue = ${venue} and w.network = ${config.network} and ${overdue} >= 1
      order by ${overdue} desc limit ${limit} for update of w skip locked
    )
    update account_watches w set
      visited_at = ${iso(clock())},
      nonce = case when acted then k.nonce else w.nonce end,
      period = case when acted then least(w.period, ${PERIODS.active}) else w.period end,
      stirred = w.stirred or acted,
      version = w.version + acted::int
    from due join keys k on k.id = due.id where ${ITS_KEY}
    returning ${prefixed(watches, 'w')}, ${prefixed(keys, 'k')}, due.visited_at as previous_at`);
  return rows.map((row) => ({
    watch: readRow(watches, row, 'w'),
    key: readRow(keys, row, 'k'),
    previousAt: new Date(String(row.previous_at)).getTime(),
  }));
}

const unchanged = ({ userId, venue, network, linkedAt, version }: Watch): SQL | undefined =>
  and(
    eq(watches.userId, userId),
    eq(watches.venue, venue),
    eq(watches.network, network),
    eq(watches.linkedAt, linkedAt),
    eq(watches.version, version),
  );

/** Gives false, and changes nothing, if another visit has finished since `watch` was read. */
export async function saveWatch(tx: Db, watch: Watch, change: Partial<Watch>): Promise<boolean> {
  const saved = await tx
    .update(watches)
    .set({ ...change, version: watch.version + 1 })
    .where(unchanged(watch))
    .returning({ version: watches.version });
  return saved.length > 0;
}

/** The account keeps its place in the line. */
export async function returnTurn(db: Db, { watch, previousAt }: Turn): Promise<void> {
  await db.update(watches).set({ visitedAt: previousAt }).where(unchanged(watch));
}
