import { html } from 'hono/html';
import type { Translate } from '../../cards/i18n.ts';
import { platformName } from '../../cards/keys.ts';
import { walletTerms } from '../../cards/wallet.ts';
import { nativeId } from '../../lib/address.ts';
import type { Language } from '../../lib/strings.ts';
import { SECOND } from '../../lib/time.ts';
import type { Services } from '../../services.ts';
import { allPrompts, type Signing, signingUrl } from '../../trading/signing.ts';
import { type Html, layout, scriptTag } from '../link/layout.ts';
import { wallets } from '../link/page.ts';
import { PHRASES, type Setup, WALLET_NAME } from '../link/protocol.ts';

interface Visit {
  signing: Signing;
  token: string;
  t: Translate;
  language: Language;
}

function setupOf({ signing: { wallet }, token, t }: Visit): Setup {
  const values = { wallet: WALLET_NAME, chain: wallet.chainId };
  const phrases = PHRASES.map((name) => [
    name,
    t(name === 'signWith' ? 'sign.page.signWith' : `link.script.${name}`, values),
  ]);
  const api = `../api/sign/${token}`;
  return { api, method: 0, needsWallet: true, chainId: wallet.chainId, phrases: Object.fromEntries(phrases) };
}

/** The link page's script runs this one too, so the ids are that page's. */
export function signPage(services: Services, visit: Visit): Html {
  const { signing, token, t, language } = visit;
  const { order, key, user, wallet } = signing;
  const { title, rows = [], items = [], notes = [] } = walletTerms({ ...services, t }, order, wallet.cancelCooldown);
  const platform = platformName(t, user.id);
  const seconds = Math.floor((order.expiresAt - services.clock()) / SECOND);

  const content = html`
    <form id="form" data-setup="${JSON.stringify(setupOf(visit))}" novalidate>
      <h1>${title}</h1>
      <p class="lead">${t('sign.page.lead', { number: allPrompts(signing).length, seconds })}</p>

      <section class="card">
        <h2>${t('sign.page.terms')}</h2>
        ${rows.length > 0 && html`<dl>${rows.map(([label, value]) => html`<div><dt>${label}</dt><dd>${value}</dd></div>`)}</dl>`}
        ${items.map((item) => html`<p><strong>${item.title}</strong></p>`)}
        ${notes.map((note) => html`<p class="hint">${note}</p>`)}
      </section>

      <section class="card account">
        <h2>${t('sign.page.account')}</h2>
        <p class="who"><strong><bdi>${user.name}</bdi></strong><span>${platform} · ID ${nativeId(user.id)}</span></p>
        <h2>${t('keys.row.wallet')}</h2>
        <p><code>${key.owner}</code></p>
        <p class="warning"><strong>${t('link.stop')}</strong> ${t('link.revoke.stop')}</p>
      </section>

      <section class="card action">
        <div id="start">${wallets(t, signingUrl(services, token))}</div>
        <div id="finish" hidden>
          <div id="shown"></div>
          <button id="submit" class="primary"></button>
          <button id="back" type="button" class="quiet">${t('link.back')}</button>
        </div>
        <p id="status" role="status"></p>
        <p id="error" role="alert"></p>
        <noscript><p class="warning">${t('link.noScript')}</p></noscript>
      </section>
      <p class="foot">${t('link.never')}</p>
    </form>

    <section id="done" class="outcome good" tabindex="-1" hidden>
      <h1>${t('sign.page.done')}</h1>
      <p>${t('sign.page.result', { platform })}</p>
    </section>
    <section id="dead" class="outcome" tabindex="-1" hidden><h1>${t('link.dead.title')}</h1><p id="why"></p></section>
    ${scriptTag}`;
  return layout(language, title, content, key.network === 'testnet' ? 'TESTNET' : undefined);
}
