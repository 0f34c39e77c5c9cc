import { html } from 'hono/html';
import type { Translate } from '../../cards/i18n.ts';
import { ranked } from '../../cards/signals.ts';
import { explanation, verdictText } from '../../cards/signals-text.ts';
import { COIN_NAMES } from '../../signals/coins.ts';
import type { Score } from '../../signals/score.ts';
import type { Snapshot } from '../../signals/snapshot.ts';
import { type Html, layout, scriptTag, type View } from './layout.ts';
import { badge, heading, provenanceNote, SHADES, shadeOf, sourceList } from './parts.ts';

interface Bubble {
  score: Score;
  x: number;
  y: number;
  radius: number;
}

/** Room for a bubble to drift in. */
const GAP = 8;

export function bubblesPage(view: View, snapshot: Snapshot): Html {
  const { t } = view;
  const scores = ranked(snapshot.scores);
  return layout(
    view,
    t('signals.title'),
    html`<div><h1>${t('signals.title')}</h1><p class="lead">${t('site.bubbles.lead')}</p></div>
    <div class="columns">
      <div class="stack">
        ${cloud(pack(scores))}
        <p class="scale" aria-hidden="true">0${SHADES.map(([shade]) => html`<i class="${shade}"></i>`)}100</p>
        <p class="small centred">${t('site.bubbles.legend')}</p>
      </div>
      <ol class="card ranking">${scores.map((score) => listed(t, score))}</ol>
    </div>
    ${provenanceNote(t, snapshot)}${scores.map((score) => drawer(t, score))}${scriptTag}`,
  );
}

/** Largest first, each at the first free point of a spiral. */
function pack(scores: Score[]): Bubble[] {
  const sized = scores.map((score) => ({ score, radius: 42 + Math.abs((score.score ?? 50) - 50) }));
  const placed: Bubble[] = [];
  for (const { score, radius } of sized.sort((a, b) => b.radius - a.radius)) {
    for (let turn = 0; ; turn += 0.05) {
      const [x, y] = [Math.round(1.1 * turn * Math.cos(turn)), Math.round(turn * Math.sin(turn))];
      if (placed.some((other) => Math.hypot(other.x - x, other.y - y) < other.radius + radius + GAP)) continue;
      placed.push({ score, x, y, radius });
      break;
    }
  }
  return placed;
}

/** For the pointer alone. The list beside it has the same links, for the keyboard and for screen readers. */
function cloud(bubbles: Bubble[]): Html {
  const reach = (axis: 'x' | 'y', sign: number): number =>
    Math.max(...bubbles.map((bubble) => sign * bubble[axis] + bubble.radius + GAP));
  const [left, top] = [reach('x', -1), reach('y', -1)];
  const drawn = bubbles.map(
    ({
      score,
      x,
      y,
      radius,
    }) => html`<a class="${shadeOf(score)}" href="/asset/${score.symbol}" data-opens="${score.symbol}" tabindex="-1">
      <circle cx="${x}" cy="${y}" r="${radius}"/>
      <text x="${x}" y="${y - radius * 0.2}" font-size="${radius * 0.3}">${score.symbol}</text>
      <text x="${x}" y="${y + radius * 0.42}" font-size="${radius * 0.6}">${score.score ?? '–'}</text>
    </a>`,
  );
  return html`<svg class="cloud" viewBox="${-left} ${-top} ${left + reach('x', 1)} ${top + reach('y', 1)}" aria-hidden="true">${drawn}</svg>`;
}

const listed = (t: Translate, score: Score): Html =>
  html`<li><a href="/asset/${score.symbol}" data-opens="${score.symbol}">
    <span><strong>${COIN_NAMES[score.symbol]}</strong> <span class="small">${score.symbol} · ${verdictText(t, score)}</span></span>
    ${badge(score)}
  </a></li>`;

const drawer = (t: Translate, score: Score): Html =>
  html`<dialog id="${score.symbol}" aria-label="${COIN_NAMES[score.symbol]}"><div class="stack">
    <div class="between">${heading(t, score, 'h2')}<button type="button" aria-label="${t('site.bubbles.close')}">×</button></div>
    <p>${explanation(t, score)}</p>
    ${sourceList(t, score)}
    <a class="button" href="/asset/${score.symbol}">${t('site.bubbles.more', { coin: score.symbol })}</a>
  </div></dialog>`;
