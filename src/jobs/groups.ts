import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const groupTasks: Task[] = [];
export const groupPresenters: Presenter[] = [];
