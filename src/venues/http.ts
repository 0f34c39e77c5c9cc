import { AsyncLocalStorage } from 'node:async_hooks';
import { type Clock, MINUTE, SECOND } from '../lib/time.ts';
import { createBudget, type Meter, type Priority } from './budget.ts';
import { RefusedError, UnknownError } from './errors.ts';
import { type HttpRequest, type HttpResponse, transmit } from './transmit.ts';

export type { HttpRequest, HttpResponse, Meter, Priority };

export type Http = (request: HttpRequest) => Promise<HttpResponse>;

export interface HttpOptions {
  weightPerMinute: number;
  meter: Meter;
  clock: Clock;
  /** For the whole exchange, in milliseconds. */
  timeout?: number;
}

const TIMEOUT = 6 * SECOND;
const LONGEST_COOL_DOWN = 10 * MINUTE;

const priorities = new AsyncLocalStorage<Priority>();

/** Venue calls made anywhere inside `work` have this priority. Outside it they are a trader's. */
export function withPriority<T>(priority: Priority, work: () => Promise<T>): Promise<T> {
  return priorities.run(priority, work);
}

/** One venue's client. A call that is over budget, or within a `Retry-After`, is refused at once as `rateLimited`. */
export function createHttp({ weightPerMinute, meter, clock, timeout = TIMEOUT }: HttpOptions): Http {
  const budget = createBudget(weightPerMinute, meter, clock);
  let coolUntil = 0;

  return async (request) => {
    const priority = priorities.getStore() ?? 'trader';
    // A call of no weight counts against one account, not against the address that all users share.
    const shared = request.weight > 0;
    if (shared && priority !== 'order' && clock() < coolUntil) {
      throw new RefusedError('rateLimited', `The venue asked for a pause until ${new Date(coolUntil).toISOString()}.`);
    }
    if (shared && priority === 'background') await budget.refresh();
    if (shared && !budget.take(request.weight, priority)) {
      throw new RefusedError('rateLimited', "This minute's request budget for the venue is spent.");
    }

    const response = await transmit(request, timeout);
    const { status } = response;
    if (shared && (status === 429 || status === 503)) coolUntil = Math.max(coolUntil, retryTime(response, clock()));
    if (status === 429) throw new RefusedError('rateLimited', 'The venue answered HTTP 429.');
    if (status >= 500 || (status >= 300 && status < 400)) throw new UnknownError(`The venue answered HTTP ${status}.`);
    return response;
  };
}

/** `Retry-After` holds either seconds or a date. */
function retryTime({ headers }: HttpResponse, now: number): number {
  const value = String(headers['retry-after']);
  const time = /^\d+(\.\d+)?$/.test(value) ? now + Number(value) * SECOND : Date.parse(value);
  return Number.isNaN(time) ? 0 : Math.min(time, now + LONGEST_COOL_DOWN);
}
