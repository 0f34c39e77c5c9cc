import type { Services } from '../services.ts';

/** One part of the tick. It must be safe to run twice at once, and to be cut off at any point. */
export interface Task {
  name: string;
  /** The least time between two runs, across all instances. Without it, it runs on every tick. */
  every?: number;
  /** Its venue reads count as a trader's. Any other task's leave room for traders. */
  urgent?: boolean;
  run(services: Services): Promise<void>;
}
