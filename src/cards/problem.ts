import { Problem } from '../lib/problem.ts';
import type { Rejection } from '../venues/action.ts';
import { RefusedError, VenueError } from '../venues/errors.ts';
import type { Translate } from './i18n.ts';

const LONGEST_DETAIL = 200;

/** Our own sentence where we know the reason, and the venue's words where we do not. */
export const refusalText = (t: Translate, { reason, detail }: Pick<Rejection, 'reason' | 'detail'>): string =>
  t(`trade.refusal.${reason}`, { detail: detail.slice(0, LONGEST_DETAIL) });

/** A sentence for a failure that is not a bug. */
export function problemText(t: Translate, error: unknown): string | undefined {
  if (error instanceof Problem) return t(error.key, error.values);
  if (error instanceof RefusedError) return refusalText(t, { reason: error.reason, detail: error.message });
  return error instanceof VenueError ? t('chat.problem.venueDown') : undefined;
}
