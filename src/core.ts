import { sql } from 'drizzle-orm';
import { noteEvent } from './chat/events.ts';
import type { Chat } from './chat/request.ts';
import { complete, menu } from './commands/menu.ts';
import { route } from './commands/router.ts';
import type { Config } from './config/config.ts';
import { connect } from './db/connect.ts';
import { createOutbox } from './db/outbox.ts';
import { createQueue } from './db/queue.ts';
import { createVenueStore } from './db/venue-store.ts';
import { createFlush, type Messengers } from './jobs/flush.ts';
import { PRESENTERS, TASKS } from './jobs/index.ts';
import { metrics } from './jobs/metrics.ts';
import { tick } from './jobs/tick.ts';
import { createVault } from './keys/vault.ts';
import type { Log } from './lib/log.ts';
import type { Clock } from './lib/time.ts';
import type { Services } from './services.ts';
import { createVenues } from './venues/venues.ts';
import type { Backend } from './web/routes.ts';

/** Everything behind the webhooks. */
export interface Core extends Backend {
  chat: Chat;
  close(): Promise<void>;
}

export function createCore(config: Config, parts: { log: Log; clock: Clock; messengers: Messengers }): Core {
  const { log, clock, messengers } = parts;
  const { db, sql: pool, close } = connect(config.databaseUrl);
  const queue = createQueue(pool);
  const services: Services = {
    config,
    db,
    clock,
    log,
    vault: createVault(config.encryptionKeys),
    venues: createVenues(config, createVenueStore(db), clock),
    queue,
    outbox: createOutbox(queue),
  };
  const flush = createFlush(services, messengers, PRESENTERS);

  return {
    services,
    chat: {
      handle: (request) => route(services, request),
      note: (event) => noteEvent(services, event),
      complete: (user, command, option, typed) => complete(services, user, { command, option, typed }),
      menu,
      flush,
    },
    flush,
    tick: () => tick(services, TASKS, flush),
    metrics: () => metrics(services),
    ping: async () => void (await db.execute(sql`select 1`)),
    close,
  };
}
