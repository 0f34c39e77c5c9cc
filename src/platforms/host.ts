import type { Background, Chat } from '../chat/request.ts';
import type { Log } from '../lib/log.ts';
import type { Clock } from '../lib/time.ts';

/** What a platform is given. */
export interface Host {
  /** Loads the bot and its database driver on first use: call it only once an update is verified. */
  chat(): Promise<Chat>;
  background: Background;
  log: Log;
  clock: Clock;
}

export type Webhook = (request: Request) => Promise<Response>;

/** A source of updates that needs no public address. */
export interface Listener {
  /** Takes no more updates. Those in hand finish under `Host.background`. */
  stop(): Promise<void>;
}

/** One line of `outcry doctor`. */
export interface Finding {
  ok: boolean;
  text: string;
  fix?: string;
}
