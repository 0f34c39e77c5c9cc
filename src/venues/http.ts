import type { Clock } from '../lib/time.ts';

/** `order` never waits and is never refused; `background` leaves room for `trader`. */
export type Priority = 'order' | 'trader' | 'background';

export interface HttpRequest {
  url: string;
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  headers?: Record<string, string>;
  /** Sent byte for byte. The content type is JSON unless a header says otherwise. */
  body?: string;
  /** What the call costs of the venue's budget for a minute. */
  weight: number;
}

/** Any answer below 500 but a 429 or a redirect. Reading it is the adapter's job. */
export interface HttpResponse {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  text: string;
}

export type Http = (request: HttpRequest) => Promise<HttpResponse>;

/** A venue's weight count, shared by all instances. */
export interface Meter {
  /** Adds `weight` to the given minute and returns that minute's total. */
  add(minute: number, weight: number): Promise<number>;
}

export interface HttpOptions {
  weightPerMinute: number;
  meter: Meter;
  clock: Clock;
}

export declare function createHttp(options: HttpOptions): Http;
/** Venue calls made anywhere inside `work` have this priority. Outside it they are a trader's. */
export declare function withPriority<T>(priority: Priority, work: () => Promise<T>): Promise<T>;
