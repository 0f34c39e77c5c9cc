import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const planTasks: Task[] = [];
export const planPresenters: Presenter[] = [];
