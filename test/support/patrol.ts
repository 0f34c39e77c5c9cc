import type postgres from 'postgres';
import type { Services } from '../../src/services.ts';
import { patrol } from '../../src/trading/watch/patrol.ts';
import { PERIODS } from '../../src/trading/watch/schedule.ts';
import { withPriority } from '../../src/venues/http.ts';

interface World {
  sql: postgres.Sql;
  services: Services;
  /** Moves the clock. */
  skip(time: number): unknown;
}

const TICK = 10_000;

/** Of each 50 accounts, one is at risk and nine more hold a position. */
const tierOf = (owner) => (Number(owner) % 50 === 0 ? 'urgent' : Number(owner) % 50 < 10 ? 'active' : 'idle');

function positionsOf(owner) {
  const tier = tierOf(owner);
  const markPrice = tier === 'urgent' ? '85' : '100';
  const position = { marketId: 'BTC', size: '1', entryPrice: '100', markPrice, liquidationPrice: '80' };
  return tier === 'idle' ? [] : [{ ...position, unrealizedPnl: '0' }];
}

/** Long-linked accounts, each part of the way through its period as the budget stretches it. */
async function seed(sql: postgres.Sql, now: Date, count: number) {
  // About what the standard budget comes to, so that a short run starts near its steady state.
  const stretch = count / 50;
  const rows = Array.from({ length: count }, (_, index) => {
    const owner = `0x${index.toString(16).padStart(40, '0')}`;
    const tier = tierOf(owner);
    const prints = tier === 'idle' ? { positions: '', holdings: '0.00' } : { positions: 'BTC 1 100', holdings: '' };
    const sighting = {
      ...prints,
      quiet: 5 + ((index * 7 + Math.floor(index / 50)) % 32),
      orders: 'none',
      stops: [],
      warned: [],
    };
    const visited = new Date(now.getTime() - ((index * 0.618_034) % 1) * PERIODS[tier] * stretch);
    return { id: `telegram:${index}`, owner, period: PERIODS[tier], sighting, visited };
  });
  await sql`
    with seed as (
      select * from jsonb_to_recordset(${sql.json(rows)})
        as seed (id text, owner text, period int, sighting jsonb, visited timestamptz)
    ), people as (
      insert into users (id, name, client_language, rate_count, rate_since, created_at)
      select id, id, 'en', 0, ${now}, ${now} from seed
    ), linked as (
      insert into keys (id, user_id, venue, network, status, owner, signer, profile, powers, created_at, max_order, max_day, max_leverage)
      select id, id, 'hyperliquid', 'testnet', 'active', owner, owner, '{}', '{}', ${now}, 1, 1, 1 from seed
    )
    insert into account_watches (user_id, venue, network, owner, linked_at, visited_at, period, sighting)
    select id, 'hyperliquid', 'testnet', owner, ${now}, visited, period, sighting from seed`;
  await sql`analyze`;
}

/**
 * Gives the heaviest minute's weight, and the mean seconds between visits for each kind of account. Every read goes to
 * the venue and is weighed. Only the positions in its answer are made up.
 */
export async function simulatePatrol({ sql, services, skip }: World, count: number, minutes: number) {
  const { clock } = services;
  await seed(sql, new Date(clock()), count);
  const real = await services.venues.get('hyperliquid');
  const visits = { urgent: 0, active: 0, idle: 0 };
  function visited(owner) {
    visits[tierOf(owner)]++;
    return positionsOf(owner);
  }
  const venue = {
    ...real,
    account: async (access) => ({ ...(await real.account(access)), positions: visited(access.owner) }),
    positionsOf: (owner) => real.positionsOf(owner).then(() => visited(owner)),
  };
  const watched = { ...services, venues: { ...services.venues, get: async () => venue } };

  const started = clock();
  let heaviest = 0;
  while (clock() - started < minutes * 60_000) {
    await skip(TICK - (clock() % TICK));
    await withPriority('background', () => patrol(watched, { gap: TICK, stint: TICK }));
    const [{ weight }] = await sql`select coalesce(max(weight), 0) as weight from venue_weights`;
    heaviest = Math.max(heaviest, weight);
  }
  const seconds = (tier, share) => Math.round((count * share * (clock() - started)) / 1000 / visits[tier]);
  return { heaviest, urgent: seconds('urgent', 0.02), active: seconds('active', 0.18), idle: seconds('idle', 0.8) };
}
