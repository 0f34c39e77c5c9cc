import { createHash } from 'node:crypto';
import { html, raw } from 'hono/html';
import type { Language } from '../../lib/strings.ts';
import css from './page.css?raw';

export type Html = ReturnType<typeof html>;

const sourceOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** The content security policy of a page that runs this script and no other. */
export const policyFor = (script: string): string =>
  [
    "default-src 'none'",
    `script-src ${sourceOf(script)}`,
    `style-src ${sourceOf(css)}`,
    // Wallets announce their icons as data URLs.
    'img-src data:',
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

/** One response holds the whole page. */
export const layout = (language: Language, title: string, content: Html, badge?: string): Html => html`<!doctype html>
<html lang="${language}">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>${title} · Outcry</title>
    <link rel="icon" href="data:,">
    <style>${raw(css)}</style>
  </head>
  <body>
    <header>
      <span class="brand">
        <svg viewBox="0 0 24 24" aria-hidden="true"><path d="M5 10v4M10 5v14M15 8v8M20 11v2"/></svg>Outcry
      </span>
      ${badge && html`<span class="badge">${badge}</span>`}
    </header>
    <main>${content}</main>
  </body>
</html>`;
