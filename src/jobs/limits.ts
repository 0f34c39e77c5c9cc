import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const limitTasks: Task[] = [];
export const limitPresenters: Presenter[] = [];
