import { html } from 'hono/html';
import type { Network } from '../../venues/venue.ts';
import type { Invites } from './invites.ts';
import { type Html, layout, type View } from './layout.ts';

export function homePage(view: View, { telegram, discord }: Invites, network: Network): Html {
  const { t } = view;
  const promises = (['key', 'once', 'paper'] as const).map(
    (name) =>
      html`<section class="card"><h2>${t(`site.home.${name}.title`)}</h2><p class="soft">${t(`site.home.${name}.text`)}</p></section>`,
  );
  return layout(
    view,
    t('site.home.title'),
    html`<div class="hero">
      <div class="stack">
        <h1>${t('site.home.title')}</h1>
        <p class="lead">${t('site.home.lead')}</p>
        <p class="actions">
          ${telegram && html`<a class="button primary" href="${telegram}">${t('site.home.telegram')}</a>`}
          ${discord && html`<a class="button primary" href="${discord}">${t('site.home.discord')}</a>`}
          <a class="button" href="/bubbles">${t('site.home.scores')}</a>
        </p>
        ${network === 'testnet' && html`<p class="small">${t('site.home.testnet')}</p>`}
      </div>
      ${example(view)}
    </div>
    <div class="tiles">${promises}</div>`,
  );
}

function example({ t }: View): Html {
  const rows = [
    [t('trade.row.value'), '$100.00'],
    [t('trade.row.expected'), '100,000'],
    [t('trade.row.worst'), '100,500 (0.5%)'],
    [t('trade.row.fee'), t('trade.card.about', { amount: '0.05' })],
  ];
  return html`<figure class="chat">
    <code>/buy BTC $100</code>
    <div class="card stack">
      <strong>${t('trade.card.buy', { size: '0.001', unit: 'BTC' })}</strong>
      <dl>${rows.map(([label, value]) => html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>
      <p class="keys"><span>${t('trade.button.confirm')}</span><span>${t('trade.button.cancel')}</span></p>
    </div>
    <figcaption class="small">${t('site.home.example')}</figcaption>
  </figure>`;
}
