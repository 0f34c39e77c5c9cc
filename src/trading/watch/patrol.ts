import type { Services } from '../../services.ts';
import { RefusedError } from '../../venues/errors.ts';
import { PAPER } from '../../venues/registry.ts';
import { deskFor } from '../desk.ts';
import { affordableVisits, MOST_AT_ONCE } from './allowance.ts';
import { enrol, returnTurn, type Turn, takeTurns } from './schedule.ts';
import { visit, visitFills } from './visit.ts';

/** This many failures in a row are taken for the venue's, rather than for those accounts' own. */
const MOST_FAILURES = 8;

interface Timing {
  /** The time that is expected until the next patrol. */
  gap: number;
  /** How long this one may go on starting visits. */
  stint: number;
}

/** Visits the accounts that are due, each venue by itself. */
export async function patrol(services: Services, timing: Timing): Promise<void> {
  await enrol(services.db);
  const ends = await Promise.allSettled(services.venues.ids.map((venue) => patrolVenue(services, venue, timing)));
  for (const end of ends) if (end.status === 'rejected') throw end.reason;
}

async function patrolVenue(services: Services, venue: string, { gap, stint }: Timing): Promise<void> {
  const [dueBy, started] = [services.clock(), performance.now()];
  let failures = 0;
  while (failures < MOST_FAILURES && performance.now() - started < stint) {
    const affordable = await affordableVisits(services, venue, gap);
    if (affordable === 0 && venue !== PAPER) return;
    const size = affordable || MOST_AT_ONCE;
    const turns = await takeTurns(services, venue, dueBy, size);
    const ends = await Promise.all(turns.map((turn) => attempt(services, turn, affordable > 0 ? visit : visitFills)));
    if (turns.length < size || ends.includes('overBudget')) return;
    failures = ends.includes('done') ? 0 : failures + ends.length;
  }
}

async function attempt(services: Services, turn: Turn, how: typeof visit): Promise<'done' | 'overBudget' | 'failed'> {
  try {
    await how(services, await deskFor(services, turn.key), turn.watch);
    return 'done';
  } catch (error) {
    if (error instanceof RefusedError && error.reason === 'rateLimited') {
      await returnTurn(services.db, turn);
      return 'overBudget';
    }
    services.log.warn({ err: error, venue: turn.key.venue, keyId: turn.key.id }, 'could not visit an account');
    return 'failed';
  }
}
