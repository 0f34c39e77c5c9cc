import type { Config } from './config/config.ts';
import type { Db } from './db/connect.ts';
import type { Outbox } from './db/outbox.ts';
import type { Queue } from './db/queue.ts';
import type { Vault } from './keys/vault.ts';
import type { Log } from './lib/log.ts';
import type { Clock } from './lib/time.ts';
import type { Venues } from './venues/venues.ts';

/** The parts that are built once and passed to whatever needs them. */
export interface Services {
  config: Config;
  db: Db;
  clock: Clock;
  log: Log;
  vault: Vault;
  venues: Venues;
  queue: Queue;
  outbox: Outbox;
}
