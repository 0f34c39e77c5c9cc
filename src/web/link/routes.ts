import { type Context, Hono } from 'hono';
import type { Hex } from 'viem';
import * as z from 'zod';
import { languageOf, type Translate, translator } from '../../cards/i18n.ts';
import { completeKey, prepareKey } from '../../keys/connect.ts';
import type { Form } from '../../keys/form.ts';
import { assertLive, countAttempt, DeadLink, findLink, type Link } from '../../keys/links.ts';
import { completeRevocation, prepareRevocation } from '../../keys/revoke.ts';
import { Problem } from '../../lib/problem.ts';
import type { Language } from '../../lib/strings.ts';
import type { Services } from '../../services.ts';
import { languageFor } from '../../users/users.ts';
import { RefusedError, VenueError } from '../../venues/errors.ts';
import { HEADERS, messagePage } from './layout.ts';
import { linkPage } from './page.ts';
import type { Completed, Failure } from './protocol.ts';
import { preparedFrom, sendingFrom, viewOf } from './view.ts';

const hex = (pattern: RegExp): z.ZodType<Hex> =>
  z
    .string()
    .trim()
    .toLowerCase()
    .regex(pattern)
    .transform((text) => text as Hex);

const Entries = z.record(z.string(), z.union([z.string().max(4096), z.number(), z.boolean()]).transform(String));

const Body: z.ZodType<Form> = z
  .object({
    address: hex(/^0x[\da-f]{40}$/),
    // Wallets report it in hex.
    chainId: z.union([z.number(), z.string().transform(Number)]).pipe(z.int().positive()),
    method: z.int().nonnegative(),
    options: Entries,
    limits: Entries,
    signatures: z.array(hex(/^0x[\da-f]*$/)).max(32),
    credentials: Entries,
  })
  .partial();

const DEAD_STATUS = { unknown: 404, used: 410, expired: 410, exhausted: 429 } as const;

interface Visit {
  link: Link;
  t: Translate;
  language: Language;
}

type Failed = Failure & { status: 400 | 404 | 410 | 429 | 500 | 502 };

export function linkRoutes(services: Services, flush: () => void): Hono {
  const app = new Hono();

  /** Finds the link, and turns whatever goes wrong into a sentence in its owner's language. */
  async function visit(
    c: Context,
    serve: (visit: Visit) => Promise<Response>,
    fail: (failed: Failed, language: Language) => Response | Promise<Response>,
  ): Promise<Response> {
    for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
    let language = languageOf(c.req.header('accept-language')?.split(/[,;]/)[0]);
    let link: Link | undefined;
    try {
      link = await findLink(services, c.req.param('token') ?? '');
      if (link) language = languageFor(link.user);
      assertLive(services, link);
      return await serve({ link, language, t: translator(language) });
    } catch (error) {
      return fail(explain(services, translator(language), error, link), language);
    }
  }

  const step = (c: Context, run: (visit: Visit, form: Form) => Promise<object>): Promise<Response> =>
    visit(
      c,
      async (visit) => {
        const form = await readForm(c);
        await countAttempt(services, visit.link);
        return c.json(await run(visit, form));
      },
      ({ status, ...failure }) => c.json(failure, status),
    );

  app.get('/link/:token', (c) =>
    visit(
      c,
      async ({ link, t, language }) => {
        const view = await viewOf(services, t, link, c.req.param('token'), c.req.query('method'));
        return c.html(linkPage(t, language, view));
      },
      ({ status, error }, language) => c.html(messagePage(language, error), status),
    ),
  );

  app.post('/api/link/:token/prepare', (c) =>
    step(c, async ({ link, t }, form) => {
      const { draft } = await (link.revokes ? prepareRevocation : prepareKey)(services, link, form);
      return preparedFrom(t, draft);
    }),
  );

  app.post('/api/link/:token/complete', (c) =>
    step(c, async ({ link, t }, form): Promise<Completed> => {
      const send = link.revokes
        ? await completeRevocation(services, link, form).then(() => [])
        : await completeKey(services, link, form);
      flush();
      return { ok: true, send: sendingFrom(t, send) };
    }),
  );

  return app;
}

async function readForm(c: Context): Promise<Form> {
  const { data, error } = Body.safeParse(await c.req.json().catch(() => undefined));
  if (error) throw new Problem('link.error.malformed', { part: String(error.issues[0]?.path[0] ?? 'JSON') });
  return data;
}

function explain({ venues, log }: Services, t: Translate, error: unknown, link: Link | undefined): Failed {
  if (error instanceof DeadLink) return { status: DEAD_STATUS[error.reason], error: t(error.key) };
  if (error instanceof Problem) {
    return { status: 400, error: t(error.key, error.values), field: error.values.field?.toString() };
  }
  if (link && error instanceof VenueError) {
    const venue = venues.name(link.venue);
    log.warn({ err: error, venue: link.venue }, 'A venue call failed on the link page');
    if (!(error instanceof RefusedError)) return { status: 502, error: t('link.error.unreachable', { venue }) };
    const key = error.reason === 'region' || error.reason === 'rateLimited' ? error.reason : 'refused';
    return { status: 400, error: t(`link.error.${key}`, { venue, detail: error.message.slice(0, 200) }) };
  }
  log.error({ err: error }, 'The link page failed');
  return { status: 500, error: t('link.error.internal') };
}
