import Big from 'big.js';
import { and, eq, isNotNull, or, type SQL, sql } from 'drizzle-orm';
import type { Db } from '../db/connect.ts';
import { boardAccounts, boardFills, boardMembers, groups } from '../db/schema/groups.ts';
import { keys } from '../db/schema/keys.ts';
import { users } from '../db/schema/users.ts';
import { usableHere } from '../keys/keys.ts';
import type { ChatId } from '../lib/address.ts';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { HOUR, iso } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { PAPER } from '../venues/registry.ts';

export interface Standing {
  name: string;
  /** Realised dollars, after fees. */
  net: Decimal;
}

/** Best first. A member with no fill in the period is in neither list. */
export interface Board {
  live: Standing[];
  paper: Standing[];
  /** Some account has not been read lately. */
  isBehind: boolean;
}

/** Only a key that signs proves that the wallet is the member's own. */
export const counted = (services: Services): SQL | undefined =>
  and(usableHere(services), eq(keys.status, 'active'), or(eq(keys.venue, PAPER), isNotNull(keys.sealedSecret)));

export async function joinBoard(db: Db, groupId: ChatId, userId: ChatId, now: number): Promise<void> {
  await db.insert(boardMembers).values({ groupId, userId, joinedAt: now }).onConflictDoNothing();
}

export async function leaveBoard(db: Db, groupId: ChatId, userId: ChatId): Promise<void> {
  await db.delete(boardMembers).where(and(eq(boardMembers.groupId, groupId), eq(boardMembers.userId, userId)));
}

export const boardsOf = (db: Db, userId: ChatId): Promise<{ id: ChatId; title: string | null }[]> =>
  db
    .select({ id: groups.id, title: groups.title })
    .from(boardMembers)
    .innerJoin(groups, eq(groups.id, boardMembers.groupId))
    .where(eq(boardMembers.userId, userId))
    .orderBy(boardMembers.joinedAt);

/** From stored fills alone. A wallet that two members have connected counts for the one who joined first. */
export async function readBoard(services: Services, groupId: ChatId, since: number): Promise<Board> {
  const beforeReset = sql`${boardFills.time} <= ${boardAccounts.resetAt}`;
  // Starting afresh drops open losses unrealised, so it must drop the gains as well. Realised losses stay.
  const net = sql<Decimal | null>`(
    select least(0, sum(${boardFills.net}) filter (where ${beforeReset}))
      + coalesce(sum(${boardFills.net}) filter (where (${beforeReset}) is not true), 0)
    from ${boardFills} where ${boardFills.keyId} = ${keys.id} and ${boardFills.time} >= ${iso(since)}
    having count(*) > 0)`;
  const accounts = await services.db
    .selectDistinctOn([keys.venue, keys.owner], {
      userId: users.id,
      name: users.name,
      venue: keys.venue,
      readAt: boardAccounts.readAt,
      net,
    })
    .from(boardMembers)
    .innerJoin(users, eq(users.id, boardMembers.userId))
    .innerJoin(keys, and(eq(keys.userId, users.id), counted(services)))
    .leftJoin(boardAccounts, eq(boardAccounts.keyId, keys.id))
    .where(eq(boardMembers.groupId, groupId))
    .orderBy(keys.venue, keys.owner, boardMembers.joinedAt, users.id);

  function rank(paper: boolean): Standing[] {
    const members = new Map<ChatId, Standing>();
    for (const { userId, name, venue, net } of accounts) {
      if (net === null || (venue === PAPER) !== paper) continue;
      members.set(userId, { name, net: decimal(Big(net).plus(members.get(userId)?.net ?? 0)) });
    }
    return [...members.values()].sort((a, b) => Big(b.net).cmp(a.net));
  }
  const isBehind = accounts.some(({ readAt }) => readAt === null || readAt < services.clock() - HOUR);
  return { live: rank(false), paper: rank(true), isBehind };
}
