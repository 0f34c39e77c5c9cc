import Big from 'big.js';
import type { Sighting } from '../../db/schema/notices.ts';
import type { Account, Position } from '../../venues/account.ts';
import { type Desk, marketById } from '../desk.ts';

const MOST_STOPS = 50;

type Prints = Pick<Sighting, 'positions' | 'holdings'>;

export interface Sight {
  positions: Position[];
  prints: Prints;
}

const printOf = (positions: Position[]): string =>
  positions
    .map(({ marketId, size, entryPrice }) => `${marketId} ${size} ${entryPrice}`)
    .sort()
    .join();

/** Equity moves with prices while there is a position. Without one, it gives away a trade that opened and closed. */
function holdingsOf({ markets }: Desk, { balances, positions, equity }: Account): string {
  const coins = balances.filter(({ asset }) => !markets.some(({ quote }) => quote === asset));
  const dollars = positions.length === 0 ? [Big(equity).toFixed(2)] : [];
  return [...coins.map(({ asset, total }) => `${asset} ${total}`).sort(), ...dollars].join();
}

export async function look(desk: Desk): Promise<Sight> {
  const account = await desk.venue.account(desk.access);
  const { positions } = account;
  return { positions, prints: { positions: printOf(positions), holdings: holdingsOf(desk, account) } };
}

/**
 * Public positions are far cheaper to read than an account. They stand in for it only while they are the very ones
 * that it last showed, which also rules out those of another subaccount.
 */
export async function glance({ venue, access }: Desk, before: Sighting): Promise<Sight | undefined> {
  if (!venue.positionsOf || before.positions === '' || before.orders === 'other') return undefined;
  const positions = await venue.positionsOf(access.owner);
  const prints = { positions: printOf(positions), holdings: before.holdings };
  return prints.positions === before.positions ? { positions, prints } : undefined;
}

export async function readOrders(desk: Desk, known: Sighting['stops']): Promise<Pick<Sighting, 'orders' | 'stops'>> {
  const open = await desk.venue.openOrders(desk.access);
  const onPerps = open.every(({ marketId }) => marketById(desk, marketId)?.kind === 'perp');
  const gone = known.filter((stop) => !open.some(({ id }) => id === stop.id));
  const armed = open.flatMap(({ id, trigger }) => (trigger ? [{ id, kind: trigger.kind }] : []));
  return {
    orders: open.length === 0 ? 'none' : onPerps ? 'perp' : 'other',
    stops: [...gone, ...armed].slice(-MOST_STOPS),
  };
}
