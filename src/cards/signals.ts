import { basket, PROFILES, type Profile } from '../signals/basket.ts';
import { isConfidentBuy, type Score } from '../signals/score.ts';
import type { Absence, Snapshot } from '../signals/snapshot.ts';
import type { Button, Card, Row } from './card.ts';
import { percent } from './format.ts';
import type { Translate } from './i18n.ts';
import { inRows } from './pages.ts';
import { explanation, headline, provenance, readingText, sourceText } from './signals-text.ts';

export const absenceCard = (t: Translate, absence: Absence): Card => ({
  title: t(`signals.${absence}.title`),
  notes: [t(`signals.${absence}.note`)],
});

/** Highest first, and those without a score last. */
export const ranked = (scores: Score[]): Score[] => scores.toSorted((a, b) => (b.score ?? -1) - (a.score ?? -1));

const rowsOf = (t: Translate, scores: Score[]): Row[] => scores.map((score) => [score.symbol, readingText(t, score)]);

const coinButtons = (command: string, scores: Score[]): Button[][] =>
  inRows(
    scores.map(({ symbol }) => ({ label: symbol, run: `/${command} ${symbol}`, shared: true })),
    5,
  );

export const nextStep = (
  t: Translate,
  command: 'signal' | 'basket' | 'trade',
  { symbol }: { symbol: string },
): Button => ({
  label: t(`signals.button.${command}`),
  run: `/${command} ${symbol}`,
  shared: true,
});

const actions = (t: Translate, { outdated }: Snapshot, score: Score): Button[] => [
  ...(score.score === null ? [] : [nextStep(t, 'basket', score)]),
  ...(isConfidentBuy(score) && !outdated ? [nextStep(t, 'trade', score)] : []),
];

export function scoresCard(t: Translate, snapshot: Snapshot): Card {
  const scores = ranked(snapshot.scores);
  return {
    title: t('signals.title'),
    rows: rowsOf(t, scores),
    notes: provenance(t, snapshot),
    buttons: coinButtons('signal', scores),
  };
}

export const scoreCard = (t: Translate, snapshot: Snapshot, score: Score): Card => ({
  title: headline(t, score),
  notes: [explanation(t, score), ...provenance(t, snapshot)],
  buttons: [[nextStep(t, 'signal', score), ...actions(t, snapshot, score)]],
});

export function signalCard(
  t: Translate,
  snapshot: Snapshot,
  score: Score,
  { png, reworded, url }: { png: Uint8Array; reworded?: string; url?: string },
): Card {
  const buttons = [...actions(t, snapshot, score), ...(url ? [{ label: t('signals.button.web'), url }] : [])];
  // A calendar with nothing on it gets no row: it may lack a release that is due.
  const sources = score.sources.filter(({ name, figure }) => name !== 'macro' || figure !== null);
  return {
    title: headline(t, score),
    rows: sources.map((source) => [t(`signals.source.${source.name}`), sourceText(t, source)]),
    notes: [...(reworded ? [reworded, t('signals.reworded')] : [explanation(t, score)]), ...provenance(t, snapshot)],
    buttons: inRows(buttons),
    attachment: { kind: 'image', name: `${score.symbol}-score.png`, bytes: png },
  };
}

export function basketCard(t: Translate, snapshot: Snapshot, score: Score, profile: Profile): Card {
  const { symbol, z } = score;
  if (z === null) return scoreCard(t, snapshot, score);
  const name = (each: Profile): string => t(`limits.preset.${each}`);
  return {
    title: t('signals.basket.title', { coin: symbol, profile: name(profile) }),
    rows: basket(symbol, z, profile).map(([asset, share]) => [asset, percent(share)]),
    notes: [headline(t, score), t('signals.basket.note'), ...provenance(t, snapshot)],
    buttons: [
      PROFILES.filter((each) => each !== profile).map((each) => ({
        label: name(each),
        run: `/basket ${symbol} ${each}`,
        replace: true,
      })),
    ],
  };
}

export function buysCard(t: Translate, snapshot: Snapshot): Card {
  const buys = snapshot.outdated ? [] : ranked(snapshot.scores).filter(isConfidentBuy);
  return {
    title: t(buys.length > 0 ? 'signals.trade.choose' : 'signals.trade.nothing'),
    rows: rowsOf(t, buys),
    notes: [t('signals.trade.rule'), ...provenance(t, snapshot)],
    buttons: coinButtons('trade', buys),
  };
}

export const declinedCard = (t: Translate, snapshot: Snapshot, score: Score): Card => ({
  title: t('signals.trade.declined', { reading: headline(t, score) }),
  notes: [explanation(t, score), t('signals.trade.rule'), ...provenance(t, snapshot)],
  buttons: [[nextStep(t, 'signal', score)]],
});

/** For the daily digest, which goes without it rather than show old scores. */
export function scoresLine(t: Translate, snapshot: Snapshot | Absence): string[] {
  if (typeof snapshot === 'string' || snapshot.outdated) return [];
  const scores = ranked(snapshot.scores).flatMap(({ symbol, score, confidence }) =>
    score === null ? [] : `${symbol} ${score}${confidence === 'low' ? '?' : ''}`,
  );
  return scores.length > 0 ? [t('signals.digest', { scores: scores.join(' · ') })] : [];
}
