import type { Messenger } from './chat/messenger.ts';
import type { Background } from './chat/request.ts';
import type { Config } from './config/config.ts';
import type { Core } from './core.ts';
import type { Messengers } from './jobs/flush.ts';
import { lazy } from './lib/lazy.ts';
import type { Log } from './lib/log.ts';
import type { Clock } from './lib/time.ts';
import type { Host } from './platforms/host.ts';
import { createRoutes } from './web/routes.ts';

export interface App {
  fetch(request: Request): Promise<Response>;
  host: Host;
  core(): Promise<Core>;
  close(): Promise<void>;
}

export interface AppOptions {
  log: Log;
  background: Background;
  clock?: Clock;
  /** Set in the process that runs the terminal chat. */
  terminal?: Messenger;
}

/** Builds every part once, and each only when it is first needed: Discord's deferral waits for none of them. */
export function createApp(config: Config, { log, background, clock = Date.now, terminal }: AppOptions): App {
  const { telegram, discord } = config;
  const messengers: Messengers = {
    ...(telegram && {
      telegram: lazy(async () => (await import('./platforms/telegram/messenger.ts')).createMessenger(telegram, clock)),
    }),
    ...(discord && {
      discord: lazy(async () => (await import('./platforms/discord/messenger.ts')).createMessenger(discord, clock)),
    }),
    ...(terminal && { terminal: async () => terminal }),
  };

  let built: Core | undefined;
  const core = lazy(async () => {
    built = (await import('./core.ts')).createCore(config, { log, clock, messengers });
    return built;
  });
  const host: Host = { chat: async () => (await core()).chat, background, log, clock };

  const webhooks = {
    telegram:
      telegram && lazy(async () => (await import('./platforms/telegram/webhook.ts')).createWebhook(telegram, host)),
    discord: discord && lazy(async () => (await import('./platforms/discord/webhook.ts')).createWebhook(discord, host)),
  };
  const routes = createRoutes({ config, host, backend: core, webhooks });

  return { fetch: async (request) => routes.fetch(request), host, core, close: async () => built?.close() };
}
