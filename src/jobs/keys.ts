import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const keyTasks: Task[] = [];
export const keyPresenters: Presenter[] = [];
