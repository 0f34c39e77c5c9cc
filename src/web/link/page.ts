import Big from 'big.js';
import { html } from 'hono/html';
import { date, exact, shortAddress } from '../../cards/format.ts';
import type { Translate } from '../../cards/i18n.ts';
import { platformName } from '../../cards/keys.ts';
import type { Key, Limits } from '../../keys/keys.ts';
import { nativeId } from '../../lib/address.ts';
import type { Language, StringKey } from '../../lib/strings.ts';
import type { Field } from '../../venues/link.ts';
import { type Html, layout, scriptTag } from './layout.ts';
import type { Connecting, View } from './view.ts';

export function linkPage(t: Translate, language: Language, view: View): Html {
  const { venue, user } = view;
  const connecting = 'connecting' in view ? view.connecting : undefined;
  const purpose = connecting ? 'connect' : 'revoke';
  const title = t(`link.${purpose}.title`, { venue });
  const platform = platformName(t, user.id);

  const content = html`
    <form id="form" data-setup="${JSON.stringify(view.setup)}" autocomplete="off" novalidate>
      <h1>${title}</h1>
      <p class="lead">${t(`link.${purpose}.lead`, { venue })}</p>

      <section class="card account">
        <h2>${t(`link.${purpose}.account`)}</h2>
        <p class="who"><strong><bdi>${user.name}</bdi></strong><span>${platform} · ID ${nativeId(user.id)}</span></p>
        <p class="warning"><strong>${t('link.stop')}</strong> ${t(`link.${purpose}.stop`)}</p>
      </section>

      ${'connecting' in view ? terms(t, view, view.connecting) : revokedKey(t, view, view.revoking)}

      <section class="card action">
        <div id="start">
          ${connecting?.method.options?.map((field) => input(t, 'options', field))}
          ${view.setup.needsWallet ? wallets(t, view.url) : html`<button id="next" class="primary">${t('link.next')}</button>`}
        </div>
        <div id="finish" hidden>
          <div id="shown"></div>
          ${connecting && steps(t, venue, connecting)}
          ${connecting?.method.credentials?.map((field) => input(t, 'credentials', field))}
          <button id="submit" class="primary"></button>
          <button id="back" type="button" class="quiet">${t('link.back')}</button>
        </div>
        <p id="status" role="status"></p>
        <p id="error" role="alert"></p>
        <noscript><p class="warning">${t('link.noScript')}</p></noscript>
      </section>
      ${view.exitPage && html`<a class="button quiet" href="${view.exitPage}" target="_blank" rel="noreferrer">${t('chain.openExit')} ↗</a>`}
      <p class="foot">${t('link.never')}</p>
    </form>

    <section id="done" class="outcome good" tabindex="-1" hidden>
      <h1>${t(`link.${purpose}.done`, { venue })}</h1>
      <p>${t('link.goBack', { platform })}</p>
    </section>
    <section id="dead" class="outcome" tabindex="-1" hidden><h1>${t('link.dead.title')}</h1><p id="why"></p></section>
    ${scriptTag}`;
  return layout(language, title, content, view.testnet ? 'TESTNET' : undefined);
}

function terms(t: Translate, view: View, { methods, method, expiresAt, limits, drawdown, replaces }: Connecting): Html {
  const list = (kind: 'can' | 'cannot' | 'caveats', sentences: StringKey[] = []): Html | false =>
    sentences.length > 0 &&
    html`<h2>${t(`link.powers.${kind}`)}</h2>
      <ul class="${kind}">${sentences.map((sentence) => html`<li>${t(sentence)}</li>`)}</ul>`;
  const tabs = methods.map(
    (each, index) =>
      html`<a href="?method=${index}" aria-current="${String(each === method)}">${t(each.name ?? `link.model.${each.model}`)}</a>`,
  );
  const limit = (name: keyof Limits, unit: string): Html => html`
    <label>
      <span>${t(`link.limits.${name}`)}</span>
      <span class="unit" data-unit="${unit}">
        <input name="${name}" data-group="limits" value="${exact(limits[name])}" inputmode="decimal" maxlength="24" required>
      </span>
    </label>`;

  return html`
    ${methods.length > 1 && html`<nav aria-label="${t('link.model.choose')}">${tabs}</nav>`}
    <section class="card">
      ${list('can', method.powers.can)} ${list('cannot', method.powers.cannot)} ${list('caveats', method.powers.caveats)}
      <dl>
        <div><dt>${t('keys.row.expires')}</dt><dd>${expiresAt ? date(expiresAt) : t('link.noExpiry')}</dd></div>
        ${replaces && html`<div><dt>${t('link.replaces')}</dt><dd>${shortAddress(replaces.owner)}</dd></div>`}
      </dl>
      ${replaces && view.stopsEndWithKey && html`<p class="warning">${t('link.stopsEnd')}</p>`}
    </section>
    <section class="card">
      <h2>${t('link.limits.title')}</h2>
      <div class="limits">${limit('maxOrder', '$')} ${limit('maxDay', '$')} ${limit('maxLeverage', '×')}</div>
      <label>
        <span>${t('link.limits.drawdown')}</span>
        <span class="unit" data-unit="%">
          <input name="drawdown" data-group="limits" value="${drawdown && exact(Big(drawdown).times(100).toFixed())}"
            placeholder="${t('link.limits.off')}" inputmode="decimal" maxlength="24">
        </span>
      </label>
      <p class="hint">${t('link.limits.drawdownNote')} ${t('link.limits.note')}</p>
    </section>`;
}

const revokedKey = (t: Translate, view: View, key: Key): Html => html`
  <section class="card">
    <h2>${t('keys.row.wallet')}</h2><p><code>${key.owner}</code></p>
    <h2>${t('keys.row.key')}</h2><p><code>${key.signer}</code></p>
    ${view.stopsEndWithKey && html`<p class="warning">${t('keys.stopsEnd')}</p>`}
  </section>`;

const steps = (t: Translate, venue: string, { method }: Connecting): Html => html`
  ${method.steps && html`<ol>${method.steps.map((step) => html`<li>${t(step)}</li>`)}</ol>`}
  ${method.site && html`<a class="button" href="${method.site}" target="_blank" rel="noreferrer">${t('keys.button.site', { venue })} ↗</a>`}`;

const INPUT_TYPES = { text: 'text', amount: 'text', secret: 'password', checkbox: 'checkbox' };

function input(t: Translate, group: 'options' | 'credentials', { name, label, type, optional }: Field): Html {
  const control = html`<input name="${name}" data-group="${group}" type="${INPUT_TYPES[type]}"
    inputmode="${type === 'amount' ? 'decimal' : 'text'}"
    autocomplete="off" autocapitalize="off" spellcheck="false" ${!optional && 'required'}>`;
  if (type === 'checkbox') return html`<label class="field tick">${control}<span>${t(label)}</span></label>`;
  return html`<label class="field"><span>${t(label)}${optional && ` ${t('link.optional')}`}</span>${control}</label>`;
}

/** A chat app's own browser has no wallet, so these links open the page again inside a wallet's. */
export function wallets(t: Translate, url: string): Html {
  const apps = {
    MetaMask: `https://link.metamask.io/dapp/${url.replace(/^https?:\/\//, '')}`,
    'Coinbase Wallet': `https://go.cb-w.com/dapp?cb_url=${encodeURIComponent(url)}`,
    'Trust Wallet': `https://link.trustwallet.com/open_url?coin_id=60&url=${encodeURIComponent(url)}`,
  };
  return html`
    <div id="wallets"></div>
    <div id="no-wallet" hidden>
      <p>${t('link.noWallet')}</p>
      ${Object.entries(apps).map(
        ([wallet, href]) => html`<a class="button" href="${href}" rel="noreferrer">${t('link.openIn', { wallet })}</a>`,
      )}
      <button id="copy-link" type="button" value="${url}">${t('link.copyLink')}</button>
    </div>`;
}
