import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const signalTasks: Task[] = [];
export const signalPresenters: Presenter[] = [];
