import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const alertTasks: Task[] = [];
export const alertPresenters: Presenter[] = [];
