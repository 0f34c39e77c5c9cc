import type { Card } from '../cards/card.ts';
import { panicReceipt, periodReceipt, skippedCard, stateCard } from '../cards/plans.ts';
import { receiptCard } from '../cards/receipt.ts';
import type { View } from '../cards/venue.ts';
import { HOUR } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { Order } from '../trading/order.ts';
import { loadOrder } from '../trading/orders.ts';
import { planReceipt } from '../trading/plan-receipts.ts';
import { planFinished, planSkipped, runDuePlans } from '../trading/plan-run.ts';
import { findPlan, plansStoppedBy, progressOf, pruneOffers } from '../trading/plans.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const planTasks: Task[] = [
  { name: 'plans', run: runDuePlans },
  { name: 'prune-offers', every: HOUR, run: ({ db, clock }) => pruneOffers(db, clock()) },
];

async function receiptWithPlans(context: Services & View, order: Order): Promise<Card> {
  const { db } = context;
  const receipt = receiptCard(context, order);
  const plan = order.planId ? await findPlan(db, order.planId) : undefined;
  return plan
    ? periodReceipt(context, receipt, await progressOf(db, plan))
    : panicReceipt(context, receipt, await plansStoppedBy(db, order));
}

export const planPresenters: Presenter[] = [
  definePresenter({
    kind: planReceipt,
    async present(context, { orderId, final }) {
      const order = await loadOrder(context.db, orderId);
      return order && (final || order.state !== 'done') ? receiptWithPlans(context, order) : undefined;
    },
    async revise(context, { orderId, final }) {
      const order = final ? undefined : await loadOrder(context.db, orderId);
      return order && receiptWithPlans(context, order);
    },
  }),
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
