import { setTimeout as sleep } from 'node:timers/promises';
import type { Messenger } from '../chat/messenger.ts';
import type { Config } from '../config/config.ts';
import { secretsOf } from '../config/secrets.ts';
import { createLog } from '../lib/log.ts';
import { SECOND } from '../lib/time.ts';
import type { App, Invocation } from './command.ts';

const TICK_GAP = 2 * SECOND;

/** The app for this command. It is closed when the command ends, after all background work has finished. */
export async function openApp({ loadApp, defer }: Invocation, config: Config, terminal?: Messenger): Promise<App> {
  const log = createLog({ level: config.logLevel, secrets: secretsOf(config) });
  // The Postgres driver leaves one if the server goes away during a process's first connection. The pool recovers.
  process.on('unhandledRejection', (err) => log.error({ err }, 'A promise was rejected with nobody waiting'));
  const pending = new Set<Promise<unknown>>();
  function background(work: Promise<unknown>): void {
    const tracked: Promise<unknown> = work
      .catch((err) => log.error({ err }, 'Background work failed'))
      .then(() => pending.delete(tracked));
    pending.add(tracked);
  }

  const app = await loadApp(config, { log, background, terminal });
  defer(async () => {
    // Work may start more work: an order is followed by its receipt.
    while (pending.size > 0) await Promise.all(pending);
    await app.close();
  });
  return app;
}

/** Ticks, one at a time, until the command ends. Gives a way to wait for the tick that is under way. */
export function keepTicking({ defer }: Invocation, app: App): () => Promise<unknown> {
  const ended = new AbortController();
  let current: Promise<unknown> = Promise.resolve();
  async function loop(): Promise<void> {
    while (!ended.signal.aborted) {
      current = app
        .core()
        .then((core) => core.tick())
        .catch((err) => app.host.log.error({ err }, 'A tick failed'));
      await current;
      await sleep(TICK_GAP, undefined, { signal: ended.signal }).catch(() => undefined);
    }
  }
  app.host.background(loop());
  defer(async () => ended.abort());
  return () => current;
}
