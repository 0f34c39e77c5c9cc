import { dangerCard, executionCard, executionsCard } from '../cards/notices.ts';
import { liquidated, nearLiquidation, orderFilled } from '../trading/watch/notices.ts';
import { patrol } from '../trading/watch/patrol.ts';
import { definePresenter, type Presenter } from './notice.ts';
import { rhythm } from './rhythm.ts';
import type { Task } from './task.ts';

export const accountTasks: Task[] = [
  { name: 'watch-accounts', run: async (services) => patrol(services, await rhythm(services.db)) },
];

export const accountPresenters: Presenter[] = [
  definePresenter({ kind: orderFilled, present: executionCard, merge: executionsCard }),
  definePresenter({ kind: liquidated, present: executionCard, merge: executionsCard }),
  definePresenter({ kind: nearLiquidation, present: dangerCard }),
];
