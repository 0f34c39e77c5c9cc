import { html, raw } from 'hono/html';
import { translator } from '../../cards/i18n.ts';
import type { Language } from '../../lib/strings.ts';
import script from './client.ts?script';
import { type Html, layout, policyFor } from './frame.ts';

export { type Html, layout };

/** The address holds the token, so it must reach no cache, search engine or other site. */
export const HEADERS = {
  'content-security-policy': policyFor(script),
  'cache-control': 'no-store',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};

export const scriptTag = html`<script type="module">${raw(script)}</script>`;

export function messagePage(language: Language, message: string): Html {
  const title = translator(language)('link.dead.title');
  return layout(language, title, html`<section class="outcome"><h1>${title}</h1><p>${message}</p></section>`);
}
