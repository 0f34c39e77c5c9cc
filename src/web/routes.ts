import { type Context, Hono, type MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import type { Config } from '../config/config.ts';
import { lazy } from '../lib/lazy.ts';
import { safeEqual } from '../lib/safe-equal.ts';
import type { Host, Webhook } from '../platforms/host.ts';
import type { Services } from '../services.ts';

/** In bytes. No real update or link step comes near it. */
export const BODY_LIMIT = 64 * 1024;

/** What the routes need of the bot. */
export interface Backend {
  services: Services;
  /** Gives the names of the tasks that failed. */
  tick(): Promise<string[]>;
  flush(): Promise<void>;
  metrics(): Promise<string>;
  ping(): Promise<void>;
}

export interface RouteParts {
  config: Config;
  host: Host;
  backend(): Promise<Backend>;
  webhooks: { telegram?: () => Promise<Webhook>; discord?: () => Promise<Webhook> };
}

const countBody = bodyLimit({
  maxSize: BODY_LIMIT,
  onError: (c) => c.text(`The body is over ${BODY_LIMIT} bytes.`, 413),
});

/** Hono's check makes a stream of every body, which costs more than reading it. A small stated length needs none. */
const limitBody: MiddlewareHandler = (c, next) => {
  const isSmall = Number(c.req.header('content-length')) <= BODY_LIMIT && !c.req.header('transfer-encoding');
  return isSmall ? next() : countBody(c, next);
};

/** Each route loads only what it needs, when it is first asked for. */
export function createRoutes({ config, host, backend, webhooks }: RouteParts): Hono {
  const app = new Hono();
  app.use(limitBody);
  app.onError((error, c) => {
    host.log.error({ err: error }, 'request failed');
    return c.text('Internal error', 500);
  });

  for (const [platform, load] of Object.entries(webhooks)) {
    if (load) app.post(`/api/${platform}`, async (c) => (await load())(c.req.raw));
  }

  app.get('/api/health', async (c) => {
    try {
      await (await backend()).ping();
      return c.json({ ok: true });
    } catch (error) {
      host.log.error({ err: error }, 'the database does not answer');
      return c.json({ ok: false }, 503);
    }
  });

  const operatorOnly: MiddlewareHandler = async (c, next) => {
    const [, token] = /^Bearer (.+)$/i.exec(c.req.header('authorization') ?? '') ?? [];
    if (!safeEqual(token, config.cronSecret)) return c.text('Unauthorized', 401);
    await next();
  };
  app.get('/api/cron', operatorOnly, async (c) => {
    const failed = await (await backend()).tick();
    return c.json({ ok: failed.length === 0, failed });
  });
  app.get('/metrics', operatorOnly, async (c) => c.text(await (await backend()).metrics()));

  /** Hands the given paths to an app that is built on first use. */
  function mount(paths: string[], build: (backend: Backend) => Promise<Hono>): void {
    const inner = lazy(async () => build(await backend()));
    for (const path of paths) app.all(path, async (c: Context) => (await inner()).fetch(c.req.raw));
  }
  mount(['/link/*', '/api/link/*'], async ({ services, flush }) =>
    (await import('./link/routes.ts')).linkRoutes(services, () => host.background(flush())),
  );

  mount(['/sign/*', '/api/sign/*'], async ({ services, flush }) =>
    (await import('./sign/routes.ts')).signRoutes(services, () => host.background(flush())),
  );
  mount(['/secret/*'], async ({ services }) => (await import('./webhook/routes.ts')).secretRoutes(services));
  mount(['/', '/bubbles', '/asset/*', '/how-it-works', '/api/scores/*'], async ({ services }) =>
    (await import('./scores/routes.ts')).scoreRoutes(services),
  );
  // It needs no database, and must not wait for one.
  app.get('/exit', async () => (await import('./exit/page.ts')).exitResponse());

  return app;
}
