import { receiptCard } from '../cards/receipt.ts';
import { HOUR } from '../lib/time.ts';
import { recover } from '../trading/execute.ts';
import { loadOrder, pruneQuotes } from '../trading/orders.ts';
import { receiptNotice } from '../trading/report.ts';
import { PAPER } from '../venues/registry.ts';
import { definePresenter, type Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const orderTasks: Task[] = [
  { name: 'orders', urgent: true, run: recover },
  { name: 'paper', run: async ({ venues }) => (await venues.get(PAPER)).simulation?.advance() },
  { name: 'prune-quotes', every: HOUR, run: ({ db, clock }) => pruneQuotes(db, clock()) },
];

export const orderPresenters: Presenter[] = [
  definePresenter({
    kind: receiptNotice,
    async present(context, { orderId, final }) {
      const order = await loadOrder(context.db, orderId);
      // The final receipt has a letter of its own.
      return order && (final || order.state !== 'done') ? receiptCard(context, order) : undefined;
    },
    async revise(context, { orderId, final }) {
      const order = final ? undefined : await loadOrder(context.db, orderId);
      return order && receiptCard(context, order);
    },
  }),
];
