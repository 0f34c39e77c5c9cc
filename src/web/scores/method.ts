import { html } from 'hono/html';
import { type SourceName, WEIGHTS } from '../../signals/score.ts';
import { type Html, layout, type View } from './layout.ts';

export function methodPage(view: View): Html {
  const { t } = view;
  const sources = (Object.keys(WEIGHTS) as SourceName[]).map(
    (name) => html`<li>
      <p class="between">
        <strong>${t(`signals.source.${name}`)}</strong>
        <span class="small">${t('site.method.weight', { weight: WEIGHTS[name] })}</span>
      </p>
      <p class="soft">${t(`site.method.source.${name}`)}</p>
    </li>`,
  );
  const rules = (['silent', 'thin', 'direction', 'digest'] as const).map((name) => t(`site.method.rules.${name}`));
  const limits = (['follows', 'relative', 'calendar', 'words'] as const).map((name) => t(`site.method.limits.${name}`));
  const points = (texts: string[]): Html =>
    html`<ul class="points">${texts.map((text) => html`<li>${text}</li>`)}</ul>`;
  return layout(
    view,
    t('site.nav.method'),
    html`<article class="stack prose">
      <h1>${t('site.nav.method')}</h1>
      <p class="lead">${t('site.method.lead')}</p>
      <p>${t('site.method.formula')}</p>
      <p class="card formula">${t('site.asset.reading')} = 100 / (1 + e<sup>−Z</sup>)</p>
      <h2>${t('site.asset.sources')}</h2>
      <ul class="card rows">${sources}</ul>
      <h2>${t('site.method.rules.title')}</h2>
      ${points(rules)}
      <h2>${t('site.method.limits.title')}</h2>
      ${points(limits)}
    </article>`,
  );
}
