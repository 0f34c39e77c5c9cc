import { withPriority } from '../../venues/http.ts';
import type { Context } from '../command.ts';

/** Enough for any way out, and too few for one person to spend the budget that all share. */
const URGENT_PER_MINUTE = 12;

/** For the reads behind a close, a stop or a cancel, which come before the venue's request budget. */
export const urgently = <T>({ user }: Context, work: () => Promise<T>): Promise<T> =>
  withPriority(user.rateCount <= URGENT_PER_MINUTE ? 'order' : 'trader', work);
