import { html, raw } from 'hono/html';
import { layout, policyFor } from '../link/frame.ts';
import script from './client.ts?script';

const step = (name: string): ReturnType<typeof html> =>
  html`<button type="button" data-step="${name}" data-text="${name}"></button>`;

/** The same for everyone, so that a saved copy is as good. The script fills in the text, in the browser's language. */
export const EXIT_PAGE = `${layout(
  'en',
  'Exit',
  html`
    <h1 data-text="title"></h1>
    <p class="lead" data-text="lead"></p>
    <section id="holdings" class="card" hidden>
      <h2 data-text="account"></h2>
      <p><code id="account"></code></p>
      <dl id="facts"></dl>
    </section>
    <section class="card action">
      <div id="start">
        <label><span data-text="where"></span><select id="place"></select></label>
        <div id="wallets"></div>
        <p id="no-wallet" data-text="noWallet" hidden></p>
      </div>
      <div id="finish" hidden>
        <p class="hint" data-text="how"></p>
        ${['revoke', 'cancel', 'withdraw'].map(step)}
      </div>
      <p id="status" role="status"></p>
      <p id="error" role="alert"></p>
    </section>
    <p><a class="button quiet" href="" download="outcry-exit.html" data-text="save"></a></p>
    <script type="module">${raw(script)}</script>`,
)}`;

export const exitResponse = (): Response =>
  new Response(EXIT_PAGE, {
    headers: {
      'content-type': 'text/html; charset=utf-8',
      'content-security-policy': policyFor(script),
      'x-content-type-options': 'nosniff',
    },
  });
