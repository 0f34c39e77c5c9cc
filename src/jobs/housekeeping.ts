import { pruneCards } from '../chat/buttons.ts';
import { HOUR, SECOND } from '../lib/time.ts';
import { pruneUpdates } from '../users/users.ts';
import type { Task } from './task.ts';

export const housekeepingTasks: Task[] = [
  { name: 'queue', every: 4 * SECOND, run: ({ queue }) => queue.maintain() },
  { name: 'prune-cards', every: HOUR, run: ({ db, clock }) => pruneCards(db, clock()) },
  { name: 'prune-updates', every: HOUR, run: ({ db, clock }) => pruneUpdates(db, clock()) },
];
