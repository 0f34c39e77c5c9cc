import { html } from 'hono/html';
import type { Translate } from '../../cards/i18n.ts';
import { explanation, readingText } from '../../cards/signals-text.ts';
import { DAY } from '../../lib/time.ts';
import { dateOf, daysSince } from '../../signals/calendar.ts';
import { COIN_NAMES, type Coin } from '../../signals/coins.ts';
import { type PastScore, type Snapshot, scoreOf } from '../../signals/snapshot.ts';
import { type Html, layout, type View } from './layout.ts';
import { heading, provenanceNote, sourceList } from './parts.ts';

const LEAST_DAYS = 30;

export function assetPage(view: View, snapshot: Snapshot, coin: Coin, history: PastScore[]): Html {
  const { t } = view;
  const score = scoreOf(snapshot, coin);
  return layout(
    view,
    COIN_NAMES[coin],
    html`<div class="stack">${heading(t, score, 'h1')}<p class="lead">${explanation(t, score)}</p></div>
    <div class="columns">
      <section class="card stack">
        <div><h2>${t('site.asset.history')}</h2><p class="small">${t('site.asset.historyNote')}</p></div>
        ${chart(history)}${table(t, history)}
      </section>
      <section class="card stack">
        <h2>${t('site.asset.sources')}</h2>
        ${sourceList(t, score)}
        <p class="small">${t('site.asset.inChat')} <code>/signal ${coin}</code></p>
      </section>
    </div>
    ${provenanceNote(t, snapshot)}`,
  );
}

/** A column for each day, up or down from 50. A day that was not recorded is a gap. */
function chart(history: PastScore[]): Html {
  const last = history.at(-1)?.date ?? '';
  const age = ({ date }: PastScore): number => daysSince(date, Date.parse(last));
  const days = Math.max(LEAST_DAYS, ...history.map((day) => age(day) + 1));
  const columns = history.map((day) => {
    if (day.score === null) return '';
    const [side, top] = day.score >= 50 ? ['highest', day.score] : ['lowest', 50];
    return html`<rect class="${side}" x="${days - age(day) - 0.85}" y="${100 - top}" width="0.7" height="${Math.abs(day.score - 50) || 0.5}"/>`;
  });
  return html`<div class="chart small" aria-hidden="true">
    <p><span>100</span><span>50</span><span>0</span></p>
    <svg viewBox="0 0 ${days} 100" preserveAspectRatio="none"><path d="M0 0H${days}M0 50H${days}M0 100H${days}"/>${columns}</svg>
    <p class="between"><span>${dateOf(Date.parse(last) - (days - 1) * DAY)}</span><span>${last}</span></p>
  </div>`;
}

const table = (t: Translate, history: PastScore[]): Html =>
  html`<div class="scrolls" tabindex="0" role="group" aria-label="${t('site.asset.history')}"><table>
    <thead><tr><th>${t('site.asset.date')}</th><th>${t('site.asset.reading')}</th></tr></thead>
    <tbody>${history.toReversed().map((day) => html`<tr><td>${day.date}</td><td>${readingText(t, day)}</td></tr>`)}</tbody>
  </table></div>`;
