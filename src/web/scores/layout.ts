import { createHash } from 'node:crypto';
import { html, raw } from 'hono/html';
import type { Translate } from '../../cards/i18n.ts';
import type { Language } from '../../lib/strings.ts';
import type { Absence } from '../../signals/snapshot.ts';
import script from './client.ts?script';
import scoresCss from './scores.css?raw';
import siteCss from './site.css?raw';

export type Html = ReturnType<typeof html>;

export interface View {
  language: Language;
  t: Translate;
  path: string;
}

const css = siteCss + scoresCss;
const hashOf = (text: string): string => createHash('sha256').update(text).digest('base64');

/** Nothing is loaded from anywhere, and no element has a style attribute: sizes are drawn in SVG. */
export const POLICY = `default-src 'none'; script-src 'sha256-${hashOf(script)}'; style-src 'sha256-${hashOf(css)}'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

export const scriptTag = html`<script type="module">${raw(script)}</script>`;

export function layout({ language, t, path }: View, title: string, content: Html): Html {
  const link = (to: string, label: string): Html =>
    html`<a href="${to}" aria-current="${to === path ? 'page' : 'false'}">${label}</a>`;
  return html`<!doctype html>
<html lang="${language}">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <meta name="description" content="${t('site.home.lead')}">
    <title>${title} · Outcry</title>
    <link rel="icon" href="data:,">
    <style>${raw(css)}</style>
  </head>
  <body>
    <header>
      <a class="brand" href="/">
        <svg viewBox="0 0 24 24" aria-hidden="true"><path d="M5 10v4M10 5v14M15 8v8M20 11v2"/></svg>Outcry
      </a>
      <nav aria-label="${t('site.nav.label')}">
        ${link('/bubbles', t('signals.title'))}${link('/how-it-works', t('site.nav.method'))}
      </nav>
    </header>
    <main>${content}</main>
    <footer><span>${t('site.footer')}</span><a href="/api/scores">JSON</a></footer>
  </body>
</html>`;
}

const message = (view: View, title: string, body: Html): Html =>
  layout(view, title, html`<section class="card message"><h1>${title}</h1>${body}</section>`);

export const absencePage = (view: View, absence: Absence): Html =>
  message(view, view.t(`signals.${absence}.title`), html`<p class="soft">${view.t(`signals.${absence}.note`)}</p>`);

export const missingPage = (view: View): Html =>
  message(view, view.t('site.missing'), html`<a class="button" href="/bubbles">${view.t('site.home.scores')}</a>`);
