import { type Context, Hono } from 'hono';
import { type Hex, isHex } from 'viem';
import * as z from 'zod';
import { languageOf, translator } from '../../cards/i18n.ts';
import { verifySignatures } from '../../keys/signatures.ts';
import { Problem } from '../../lib/problem.ts';
import type { Language } from '../../lib/strings.ts';
import type { Services } from '../../services.ts';
import { execute } from '../../trading/execute.ts';
import { allPrompts, assertOpen, claimSigned, DeadSigning, findSigning, type Signing } from '../../trading/signing.ts';
import { languageFor } from '../../users/users.ts';
import { HEADERS, messagePage } from '../link/layout.ts';
import type { Prepared } from '../link/protocol.ts';
import { signPage } from './page.ts';

const Connected = z.object({ address: z.string().trim().toLowerCase() });
const Signed = z.object({ signatures: z.array(z.custom<Hex>(isHex)) });

async function readBody<T>(c: Context, schema: z.ZodType<T>): Promise<T> {
  const { data, error } = schema.safeParse(await c.req.json().catch(() => undefined));
  if (error) throw new Problem('link.error.malformed', { part: String(error.issues[0]?.path[0] ?? 'JSON') });
  return data;
}

/** The page where a wallet signs one order. It speaks the link page's two steps. */
export function signRoutes(services: Services, flush: () => void): Hono {
  const app = new Hono();

  const visit =
    (serve: (c: Context, signing: Signing, language: Language) => Promise<Response>) =>
    async (c: Context): Promise<Response> => {
      for (const [name, value] of Object.entries(HEADERS)) c.header(name, value);
      let language = languageOf(c.req.header('accept-language')?.split(/[,;]/)[0]);
      try {
        const signing = await findSigning(services, c.req.param('token') ?? '');
        if (!signing) throw new DeadSigning('unknown');
        language = languageFor(signing.user);
        assertOpen(services, signing);
        return await serve(c, signing, language);
      } catch (error) {
        if (!(error instanceof Problem)) services.log.error({ err: error }, 'The signing page failed');
        const { key, values } = error instanceof Problem ? error : new Problem('link.error.internal');
        const message = translator(language)(key, values);
        const status = statusOf(error);
        return c.req.method === 'POST'
          ? c.json({ error: message }, status)
          : c.html(messagePage(language, message), status);
      }
    };

  app.get(
    '/sign/:token',
    visit(async (c, signing, language) =>
      c.html(signPage(services, { signing, language, t: translator(language), token: c.req.param('token') ?? '' })),
    ),
  );

  app.post(
    '/api/sign/:token/prepare',
    visit(async (c, signing) => {
      const { owner } = signing.key;
      if ((await readBody(c, Connected)).address !== owner) throw new Problem('sign.error.wrongWallet', { owner });
      return c.json({ sign: allPrompts(signing), copy: [], warnings: [] } satisfies Prepared);
    }),
  );

  app.post(
    '/api/sign/:token/complete',
    visit(async (c, signing) => {
      const { signatures } = await readBody(c, Signed);
      await verifySignatures(allPrompts(signing), signatures, signing.key.owner as Hex);
      await execute(services, await claimSigned(services, signing, signatures));
      flush();
      return c.json({ ok: true });
    }),
  );

  return app;
}

function statusOf(error: unknown): 400 | 404 | 410 | 500 {
  if (error instanceof DeadSigning) return error.reason === 'unknown' ? 404 : 410;
  return error instanceof Problem ? 400 : 500;
}
