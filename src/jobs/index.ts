import { accountPresenters, accountTasks } from './accounts.ts';
import { alertPresenters, alertTasks } from './alerts.ts';
import { groupPresenters, groupTasks } from './groups.ts';
import { housekeepingTasks } from './housekeeping.ts';
import { keyPresenters, keyTasks } from './keys.ts';
import { limitPresenters, limitTasks } from './limits.ts';
import type { Presenter } from './notice.ts';
import { orderPresenters, orderTasks } from './orders.ts';
import { planPresenters, planTasks } from './plans.ts';
import { signalTasks } from './signals.ts';
import type { Task } from './task.ts';
import { webhookPresenters, webhookTasks } from './webhooks.ts';

export const TASKS: Task[] = [
  ...orderTasks,
  ...planTasks,
  ...limitTasks,
  ...keyTasks,
  ...accountTasks,
  ...alertTasks,
  ...webhookTasks,
  ...groupTasks,
  ...signalTasks,
  ...housekeepingTasks,
];
export const PRESENTERS: Presenter[] = [
  ...orderPresenters,
  ...planPresenters,
  ...limitPresenters,
  ...keyPresenters,
  ...accountPresenters,
  ...alertPresenters,
  ...webhookPresenters,
  ...groupPresenters,
];
