import { html } from 'hono/html';
import type { Translate } from '../../cards/i18n.ts';
import { provenance, sourceText, verdictText } from '../../cards/signals-text.ts';
import { COIN_NAMES } from '../../signals/coins.ts';
import { type Score, type Source, weightOf } from '../../signals/score.ts';
import type { Snapshot } from '../../signals/snapshot.ts';
import type { Html } from './layout.ts';

/** The least score of each shade. The steps are where the directions change. */
export const SHADES = [
  ['lowest', 0],
  ['low', 19],
  ['middle', 39],
  ['high', 62],
  ['highest', 82],
] as const;

/** The classes that colour a score, and mark it if confidence is low. */
export function shadeOf({ score, confidence }: Pick<Score, 'score' | 'confidence'>): string {
  const [shade = 'blank'] = SHADES.findLast(([, least]) => score !== null && score >= least) ?? [];
  return confidence === 'normal' ? shade : `${shade} unsure`;
}

export const badge = (score: Score): Html => html`<span class="badge ${shadeOf(score)}">${score.score ?? '–'}</span>`;

export const heading = (t: Translate, score: Score, level: 'h1' | 'h2'): Html =>
  html`<div class="heading">
    ${badge(score)}
    <div><${level}>${COIN_NAMES[score.symbol]}</${level}><p class="soft">${score.symbol} · ${verdictText(t, score)}</p></div>
  </div>`;

export const provenanceNote = (t: Translate, snapshot: Snapshot): Html =>
  html`<p class="small ${snapshot.outdated ? 'warning' : ''}">${provenance(t, snapshot).join(' ')}</p>`;

/** Each source with its share of the weight, as a bar in the colour of the side that it pulls to. */
export function sourceList(t: Translate, { sources }: Score): Html {
  function row(source: Source): Html {
    const share = source.weight > 0 ? Number((source.weight / weightOf(sources)).toFixed(2)) : 0;
    const side = source.z ? (source.z > 0 ? 'highest' : 'lowest') : 'middle';
    return html`<li>
      <p class="between">
        <strong>${t(`signals.source.${source.name}`)}</strong>
        ${share > 0 && html`<span class="small">${t('site.asset.share', { share })}</span>`}
      </p>
      ${share > 0 && html`<svg class="share ${side}" aria-hidden="true"><rect width="${share * 100}%" height="100%"/></svg>`}
      <p class="soft">${sourceText(t, source)}</p>
      <cite>${source.citation}</cite>
    </li>`;
  }
  return html`<ul class="rows">${sources.map(row)}</ul>`;
}
