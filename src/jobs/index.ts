import { housekeepingTasks } from './housekeeping.ts';
import { keyPresenters, keyTasks } from './keys.ts';
import type { Presenter } from './notice.ts';
import { orderPresenters, orderTasks } from './orders.ts';
import type { Task } from './task.ts';

export const TASKS: Task[] = [...orderTasks, ...keyTasks, ...housekeepingTasks];
export const PRESENTERS: Presenter[] = [...orderPresenters, ...keyPresenters];
