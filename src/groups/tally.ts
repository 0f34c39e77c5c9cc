import { and, eq, inArray, lt, lte, max, ne, notInArray, type SQL, sql } from 'drizzle-orm';
import { boardAccounts, boardFills, boardMembers } from '../db/schema/groups.ts';
import { keys } from '../db/schema/keys.ts';
import type { Key } from '../keys/keys.ts';
import type { ChatId } from '../lib/address.ts';
import { DAY, HOUR, iso, MINUTE } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { deskFor } from '../trading/desk.ts';
import { inDollars, sumPnl } from '../trading/pnl.ts';
import { PAPER } from '../venues/registry.ts';
import { counted } from './leaderboard.ts';

/** The longest month, in any time zone. */
const KEPT = 32 * DAY;
/** A venue may list a fill after later ones. */
const OVERLAP = HOUR;
const ROWS_PER_INSERT = 2000;

/** How many accounts one run reads, and how soon each is read again. Paper costs no venue a request. */
const LIVE_PACE = { which: ne(keys.venue, PAPER), batch: 10, every: 10 * MINUTE };
const PAPER_PACE = { which: eq(keys.venue, PAPER), batch: 100, every: MINUTE / 2 };

const ofMembers = (services: Services): SQL | undefined =>
  and(counted(services), inArray(keys.userId, services.db.select({ id: boardMembers.userId }).from(boardMembers)));

/** Reads the accounts that have waited longest, or at once those of one member who has just joined. */
export async function tallyAccounts(services: Services, userId?: ChatId): Promise<void> {
  const { db, clock, log } = services;
  const wanted = and(ofMembers(services), userId && eq(keys.userId, userId));
  await db.execute(sql`
    insert into ${boardAccounts} (key_id, due_at) select ${keys.id}, ${iso(clock())} from ${keys} where ${wanted}
    on conflict do nothing`);

  await Promise.all(
    [LIVE_PACE, PAPER_PACE].map(async ({ which, batch, every }) => {
      for (const key of await lease(services, and(wanted, which), batch, every)) {
        await tally(services, key).catch((error: unknown) =>
          log.warn({ err: error, venue: key.venue }, 'leaderboard read failed'),
        );
      }
    }),
  );
}

/** An account that fails goes to the back like any other, so it cannot hold up the rest. */
function lease({ db, clock }: Services, which: SQL | undefined, batch: number, every: number): Promise<Key[]> {
  return db.transaction(async (tx) => {
    const due = await tx
      .select({ key: keys })
      .from(boardAccounts)
      .innerJoin(keys, eq(keys.id, boardAccounts.keyId))
      .where(and(which, lte(boardAccounts.dueAt, clock())))
      .orderBy(boardAccounts.dueAt)
      .limit(batch)
      .for('update', { of: boardAccounts, skipLocked: true });
    const ids = due.map(({ key }) => key.id);
    await tx
      .update(boardAccounts)
      .set({ dueAt: clock() + every })
      .where(inArray(boardAccounts.keyId, ids));
    return due.map(({ key }) => key);
  });
}

/** Goes on from the last fill that it has, not from the last read, so a venue may lag by any length of time. */
async function tally(services: Services, key: Key): Promise<void> {
  const { db, clock } = services;
  const [last] = await db
    .select({ time: max(boardFills.time) })
    .from(boardFills)
    .where(eq(boardFills.keyId, key.id));
  const since = Math.max(clock() - KEPT, Number(last?.time ?? 0) - OVERLAP);
  const { venue, access, markets } = await deskFor(services, key);
  const fills = inDollars(await venue.fills(access, since), markets);
  const restarts = venue.simulation && (await venue.transfers?.(access, since));

  const rows = fills.map((fill) => ({ keyId: key.id, id: fill.id, time: fill.time, net: sumPnl([fill]).net }));
  await db.transaction(async (tx) => {
    for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
      await tx
        .insert(boardFills)
        .values(rows.slice(start, start + ROWS_PER_INSERT))
        .onConflictDoNothing();
    }
    await tx
      .update(boardAccounts)
      .set({ readAt: clock(), resetAt: restarts?.at(-1)?.time })
      .where(eq(boardAccounts.keyId, key.id));
  });
}

/** Forgets old fills, and the accounts of those who are on no leaderboard any more. */
export async function pruneTallies({ db, clock }: Services): Promise<void> {
  const followed = db
    .select({ id: keys.id })
    .from(keys)
    .innerJoin(boardMembers, eq(boardMembers.userId, keys.userId))
    .where(eq(keys.status, 'active'));
  await db.delete(boardAccounts).where(notInArray(boardAccounts.keyId, followed));
  await db.delete(boardFills).where(lt(boardFills.time, clock() - KEPT));
}
