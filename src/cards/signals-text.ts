import { pullOf, type Score, type Source } from '../signals/score.ts';
import type { Snapshot } from '../signals/snapshot.ts';
import { dateTime, exact } from './format.ts';
import type { Translate } from './i18n.ts';

type Reading = Pick<Score, 'score' | 'direction' | 'confidence'>;

const DOLLARS = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  notation: 'compact',
  minimumFractionDigits: 0,
  maximumFractionDigits: 1,
  signDisplay: 'exceptZero',
});
const TWO_PLACES = new Intl.NumberFormat('en-US', {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: 'exceptZero',
});

export const zText = (z: number): string => TWO_PLACES.format(z);

/** The words beside a score: `Hold · low confidence`. */
export function verdictText(t: Translate, { score, direction, confidence }: Reading): string {
  if (score === null) return t('signals.none');
  const words = t(`signals.direction.${direction ?? 'withheld'}`);
  return confidence === 'low' ? `${words} · ${t('signals.low')}` : words;
}

export const readingText = (t: Translate, reading: Reading): string =>
  reading.score === null ? t('signals.none') : `${reading.score}/100 · ${verdictText(t, reading)}`;

export const headline = (t: Translate, score: Score): string => `${score.symbol} ${readingText(t, score)}`;

function amountText(t: Translate, name: Source['name'], amount: string | null): string {
  if (amount === null || name === 'macro') return amount ?? '';
  if (name === 'news') return t('signals.articles', { total: amount });
  if (name === 'treasuries') return `${Number(amount) > 0 ? '+' : ''}${exact(amount)} BTC`;
  return DOLLARS.format(Number(amount));
}

/** A source's figure and date, then its z and weight, as far as it has them. */
export function sourceText(t: Translate, { name, figure, date, z, weight }: Source): string {
  if (figure === null) return t('signals.silent');
  const fact = `${amountText(t, name, figure)} · ${date}`;
  if (z === null) return fact;
  return `${fact} · ${weight > 0 ? t('signals.weighed', { z: zText(z), weight }) : t('signals.stale')}`;
}

/** The two sources that pull hardest, a release if one is near, and why confidence is low if it is. */
export function explanation(t: Translate, score: Score): string {
  if (score.score === null) return t('signals.explain.none', { coin: score.symbol });
  const strongest = score.sources
    .filter(({ name, weight }) => name !== 'macro' && weight > 0)
    .sort((a, b) => Math.abs(pullOf(b)) - Math.abs(pullOf(a)))
    .slice(0, 2);
  const release = score.sources.filter(({ name, figure }) => name === 'macro' && figure !== null);
  const doubt = score.confidence === 'low' ? [t(`signals.explain.${score.direction ? 'faint' : 'thin'}`)] : [];
  return [...[...strongest, ...release].map((source) => sentence(t, source)), ...doubt]
    .join(' ')
    .replaceAll('。 ', '。');
}

function sentence(t: Translate, { name, figure, usual, date, z, weight }: Source): string {
  const values = { figure: amountText(t, name, figure), usual: amountText(t, name, usual), date: date ?? '' };
  if (name === 'macro') return t(weight > 0 ? 'signals.explain.lowered' : 'signals.explain.release', values);
  if (name === 'news') return t(`signals.explain.news.${z ? (z > 0 ? 'up' : 'down') : 'even'}`, values);
  return t(`signals.explain.${name}`, values);
}

/** What goes under every reading: its age, its source, and what it is not. */
export const provenance = (t: Translate, { generatedAt, outdated }: Snapshot): string[] => [
  ...(outdated ? [t('signals.outdated')] : []),
  t('signals.asOf', { time: dateTime(generatedAt) }),
];
