import type { Condition } from '../../alerts/condition.ts';
import { SCORE_SOURCE } from '../../alerts/feeds/scores.ts';
import type { AlertInput } from '../../input/alert.ts';
import { Problem } from '../../lib/problem.ts';
import { requireCoin } from '../../signals/coins.ts';

/** Without `above` or `below`, a level from 50 up is one to rise to, and any other one to fall to. */
export function scoreCondition({ where, level, direction }: AlertInput): Condition {
  if (!where.market || !level || where.venue) throw new Problem('alerts.input.scoreShape');
  return {
    venue: SCORE_SOURCE,
    kind: 'score',
    subject: requireCoin(where.market),
    span: 0,
    direction: direction ?? (Number(level) < 50 ? 'down' : 'up'),
    level,
  };
}
