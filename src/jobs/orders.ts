import type { Card } from '../cards/card.ts';
import { panicReceipt, periodReceipt } from '../cards/plans.ts';
import { receiptCard, withPositionsLeft } from '../cards/receipt.ts';
import type { View } from '../cards/venue.ts';
import { HOUR } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { recover } from '../trading/execute.ts';
import type { Order } from '../trading/order.ts';
import { loadOrder, pruneQuotes } from '../trading/orders.ts';
import { positionsLeft } from '../trading/panic.ts';
import { findPlan, plansStoppedBy, progressOf } from '../trading/plans.ts';
import { receiptNotice } from '../trading/report.ts';
import { PAPER } from '../venues/registry.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const orderTasks: Task[] = [
  { name: 'orders', urgent: true, run: recover },
  { name: 'paper', run: async ({ venues }) => (await venues.get(PAPER)).simulation?.advance() },
  { name: 'prune-quotes', every: HOUR, run: ({ db, clock }) => pruneQuotes(db, clock()) },
];

/** A plan's order says how far the plan has come, and a panic names the plans that it stopped. */
async function receipt(context: Services & View, order: Order): Promise<Card> {
  const { db } = context;
  const card = receiptCard(context, order);
  if (order.kind === 'panic') {
    const left = order.state === 'done' ? await positionsLeft(context, order) : [];
    return panicReceipt(context, withPositionsLeft(context, order, card, left), await plansStoppedBy(db, order));
  }
  const plan = order.planId ? await findPlan(db, order.planId) : undefined;
  return plan ? periodReceipt(context, card, await progressOf(db, plan)) : card;
}

export const orderPresenters: Presenter[] = [
  definePresenter({
    kind: receiptNotice,
    async present(context, { orderId, final }) {
      const order = await loadOrder(context.db, orderId);
      // The final receipt has a letter of its own.
      return order && (final || order.state !== 'done') ? receipt(context, order) : undefined;
    },
    async revise(context, { orderId, final }) {
      const order = final ? undefined : await loadOrder(context.db, orderId);
      return order && receipt(context, order);
    },
  }),
];
