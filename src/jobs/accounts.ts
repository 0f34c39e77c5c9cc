import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const accountTasks: Task[] = [];
export const accountPresenters: Presenter[] = [];
