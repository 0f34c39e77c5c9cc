import type { Presenter } from './notice.ts';
import type { Task } from './task.ts';

export const webhookTasks: Task[] = [];
export const webhookPresenters: Presenter[] = [];
