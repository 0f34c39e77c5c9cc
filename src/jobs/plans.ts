import { skippedCard, stateCard } from '../cards/plans.ts';
import { HOUR } from '../lib/time.ts';
import { planFinished, planSkipped, runDuePlans } from '../trading/plan-run.ts';
import { findPlan, progressOf, pruneOffers } from '../trading/plans.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const planTasks: Task[] = [
  { name: 'plans', run: runDuePlans },
  { name: 'prune-offers', every: HOUR, run: ({ db, clock }) => pruneOffers(db, clock()) },
];

export const planPresenters: Presenter[] = [
  definePresenter({
    kind: planSkipped,
    async present(context, { planId, reason }) {
      const plan = await findPlan(context.db, planId);
      return plan?.state === 'active' ? skippedCard(context, plan, context.t(reason.key, reason.values)) : undefined;
    },
  }),
  definePresenter({
    kind: planFinished,
    async present(context, { planId }) {
      const plan = await findPlan(context.db, planId);
      return plan && stateCard(context, await progressOf(context.db, plan));
    },
  }),
];
