import { type Context, Hono } from 'hono';
import { html } from 'hono/html';
import { findPage, secretOf, spendPage, type Webhook } from '../../alerts/webhooks/webhooks.ts';
import { languageOf, type Translate, translator } from '../../cards/i18n.ts';
import type { Services } from '../../services.ts';
import { findUser, languageFor } from '../../users/users.ts';
import { HEADERS, type Html, layout, messagePage } from '../link/layout.ts';

/** Unlike the link page, this one posts a form. */
const POLICY = HEADERS['content-security-policy'].replace("form-action 'none'", "form-action 'self'");

/** The page that shows a webhook's secret. Only a POST spends it, since chat apps GET a link to preview it. */
export function secretRoutes(services: Services): Hono {
  async function serve(
    c: Context,
    webhook: Webhook | undefined,
    content: (t: Translate, webhook: Webhook) => Html,
  ): Promise<Response> {
    const headers = { ...HEADERS, 'content-security-policy': POLICY };
    const user = webhook && (await findUser(services.db, webhook.userId));
    const language = user ? languageFor(user) : languageOf(c.req.header('accept-language')?.split(/[,;]/)[0]);
    const t = translator(language);
    if (!webhook) return c.html(messagePage(language, t('webhooks.page.dead')), 410, headers);
    const title = t('webhooks.page.title', { host: new URL(webhook.url).host });
    return c.html(layout(language, title, html`<h1>${title}</h1>${content(t, webhook)}`), 200, headers);
  }

  const app = new Hono();
  app.get('/secret/:token', async (c) =>
    serve(
      c,
      await findPage(services, c.req.param('token')),
      (t) => html`<p class="lead">${t('webhooks.page.ready')}</p>
        <form method="post" class="card"><button class="primary">${t('webhooks.page.show')}</button></form>`,
    ),
  );
  app.post('/secret/:token', async (c) =>
    serve(
      c,
      await spendPage(services, c.req.param('token')),
      (t, webhook) => html`<p class="lead">${t('webhooks.page.copy')}</p>
        <section class="card"><code>${secretOf(services, webhook)}</code></section>
        <p class="foot">${t('webhooks.page.verify')}</p>`,
    ),
  );
  return app;
}
