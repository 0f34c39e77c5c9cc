import type { Score, Source } from '../signals/score.ts';
import { Z_LIMIT } from '../signals/sources/opinion.ts';
import { COLORS, element, picture, text } from './chart/svg.ts';
import { dateTime } from './format.ts';
import { translator } from './i18n.ts';
import { verdictText, zText } from './signals-text.ts';

const DIAL = { x: 290, y: 320, radius: 180 };
const BARS = { left: 600, width: 540, top: 130, pitch: 92 };

/** Blue against amber, which tells the sides apart for people who confuse red and green. */
const colorOf = (z: number | null): string => (z ? (z > 0 ? COLORS.blue : COLORS.amber) : COLORS.muted);

/** Its few words are English, since the font has no other script. The card says the same in the user's language. */
export function scorePicture(score: Score, generatedAt: number): string {
  const t = translator('en');
  const sources = score.sources.filter(({ name, weight }) => name !== 'macro' || weight > 0);
  const top = BARS.top + ((5 - sources.length) * BARS.pitch) / 2;
  const centred = { x: DIAL.x, 'text-anchor': 'middle' };
  return picture(
    text(score.symbol, { x: 48, y: 76, fill: COLORS.text, 'font-size': 48, 'font-weight': 600 }),
    arc(100, COLORS.grid),
    score.score ? arc(score.score, colorOf(score.z)) : '',
    text(String(score.score ?? '–'), {
      ...centred,
      y: DIAL.y + 48,
      fill: COLORS.text,
      'font-size': 140,
      'font-weight': 600,
    }),
    text(verdictText(t, score), {
      ...centred,
      y: DIAL.y + 200,
      fill: colorOf(score.z),
      'font-size': 30,
      'font-weight': 600,
    }),
    ...sources.map((source, index) => bar(t(`signals.source.${source.name}`), source, top + index * BARS.pitch)),
    text(t('signals.asOf', { time: dateTime(generatedAt) }), { x: 48, y: 594, fill: COLORS.muted, 'font-size': 22 }),
  );
}

/** Three quarters of a circle stand for 100. */
function arc(value: number, stroke: string): string {
  const round = 2 * Math.PI * DIAL.radius;
  return element('circle', {
    cx: DIAL.x,
    cy: DIAL.y,
    r: DIAL.radius,
    fill: 'none',
    stroke,
    'stroke-width': 28,
    'stroke-linecap': 'round',
    'stroke-dasharray': `${(round * 0.75 * value) / 100} ${round}`,
    transform: `rotate(135 ${DIAL.x} ${DIAL.y})`,
  });
}

function bar(label: string, { z, weight }: Source, y: number): string {
  const counted = weight > 0 ? z : null;
  const middle = BARS.left + BARS.width / 2;
  const length = ((counted ?? 0) / Z_LIMIT) * (BARS.width / 2);
  const track = { y: y + 16, height: 18, rx: 4 };
  return [
    text(label, { x: BARS.left, y, fill: counted === null ? COLORS.muted : COLORS.text, 'font-size': 26 }),
    text(counted === null ? '–' : `${zText(counted)} × ${weight}`, {
      x: BARS.left + BARS.width,
      y,
      fill: colorOf(counted),
      'font-size': 26,
      'text-anchor': 'end',
    }),
    element('rect', { ...track, x: BARS.left, width: BARS.width, fill: COLORS.grid }),
    element('rect', { ...track, x: middle + Math.min(0, length), width: Math.abs(length), fill: colorOf(counted) }),
    element('rect', { x: middle - 1, y: y + 11, width: 2, height: 28, fill: COLORS.muted }),
  ].join('');
}
