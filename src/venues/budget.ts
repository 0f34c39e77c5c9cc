import { type Clock, MINUTE } from '../lib/time.ts';

/** `order` never waits and is never refused; `background` leaves room for `trader`. */
export type Priority = 'order' | 'trader' | 'background';

/** A venue's weight count, shared by all instances. */
export interface Meter {
  /** Adds `weight` to the given minute and returns that minute's total. */
  add(minute: number, weight: number): Promise<number>;
}

export interface Budget {
  /** Counts the weight unless the priority's share is spent. It never waits. */
  take(weight: number, priority: Priority): boolean;
  /** Learns what other instances have spent. It never fails. */
  refresh(): Promise<void>;
}

/** Traders leave a little for orders, and for what other instances have not yet reported. */
const SHARES: Record<Priority, number> = { order: Number.POSITIVE_INFINITY, trader: 0.95, background: 0.5 };
/** Weight is reported to the meter in blocks of this share of the budget. */
const BLOCK = 0.02;

interface Count {
  minute: number;
  /** By every instance, as far as this one knows. */
  spent: number;
  unreported: number;
  reporting?: Promise<void>;
}

export function createBudget(weightPerMinute: number, meter: Meter, clock: Clock): Budget {
  let latest: Count | undefined;

  function current(): Count {
    const minute = Math.floor(clock() / MINUTE);
    if (latest?.minute !== minute) latest = { minute, spent: 0, unreported: 0 };
    return latest;
  }

  async function send(count: Count): Promise<void> {
    const weight = count.unreported;
    count.unreported = 0;
    try {
      const total = await meter.add(count.minute, weight);
      count.spent = Math.max(count.spent, total + count.unreported);
    } catch {
      // Without the meter this instance still keeps its own count.
      count.unreported += weight;
    }
  }

  function report(count: Count): Promise<void> {
    count.reporting ??= send(count).finally(() => {
      count.reporting = undefined;
    });
    return count.reporting;
  }

  return {
    refresh: () => report(current()),
    take(weight, priority) {
      const count = current();
      if (count.spent + weight > weightPerMinute * SHARES[priority]) return false;
      const isFirst = count.spent === 0;
      count.spent += weight;
      count.unreported += weight;
      if (isFirst || count.unreported >= weightPerMinute * BLOCK) void report(count);
      return true;
    },
  };
}
