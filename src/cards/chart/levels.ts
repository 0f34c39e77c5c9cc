import type { Decimal } from '../../lib/decimal.ts';
import * as format from '../format.ts';
import { spreadOut } from './axes.ts';
import { BOTTOM, type Frame, LABEL_SIZE, LEFT, MARK_WIDTH, RIGHT, TOP } from './frame.ts';
import { COLORS, element, text } from './svg.ts';

export interface ChartLine {
  kind: 'entry' | 'tp' | 'sl' | 'liquidation' | 'alert' | 'order';
  price: Decimal;
}

/** Most important first. An alert's mark is a bell. */
const STYLES: Record<ChartLine['kind'], { color: string; mark?: string }> = {
  liquidation: { color: COLORS.amber, mark: 'LIQ' },
  entry: { color: COLORS.blue, mark: 'AVG' },
  sl: { color: COLORS.down, mark: 'SL' },
  tp: { color: COLORS.up, mark: 'TP' },
  order: { color: COLORS.muted, mark: 'LMT' },
  alert: { color: COLORS.violet },
};
const BELL = 'M0-8a5 5 0 0 1 5 5v4l2 3H-7l2-3v-4a5 5 0 0 1 5-5zM-2.5 5.5h5a2.5 2.5 0 0 1-5 0z';

const MAX_LINES = 12;
export const TAG_HEIGHT = 26;

/** As many as there is room to label: by importance, then by nearness to the last price. */
export function chooseLines(lines: ChartLine[], last: Decimal): ChartLine[] {
  const rank = (line: ChartLine): number => Object.keys(STYLES).indexOf(line.kind);
  const distance = (line: ChartLine): number => Math.abs(Number(line.price) - Number(last));
  return lines.toSorted((a, b) => rank(a) - rank(b) || distance(a) - distance(b)).slice(0, MAX_LINES);
}

/** A price with a tag on the axis. Without a `kind` it is the last price. */
export interface Level {
  kind?: ChartLine['kind'];
  price: Decimal;
  color: string;
  /** Of the tag, which gives way to its neighbours. */
  y: number;
  /** Off the scale, so pinned to that edge. */
  beyond?: 'above' | 'below';
}

export function placeLevels(frame: Frame, lines: ChartLine[], last: { price: Decimal; color: string }): Level[] {
  const levels = [last, ...lines.map((line) => ({ ...line, color: STYLES[line.kind].color }))]
    .toSorted((a, b) => Number(b.price) - Number(a.price))
    .map((level): Level => {
      const price = Number(level.price);
      if (price > frame.range.high) return { ...level, y: -Infinity, beyond: 'above' };
      if (price < frame.range.low) return { ...level, y: Infinity, beyond: 'below' };
      return { ...level, y: frame.y(price) };
    });
  return spreadOut(levels, TAG_HEIGHT + 2, TOP - TAG_HEIGHT / 2, BOTTOM - TAG_HEIGHT / 2);
}

/** A pinned level gets an arrow instead of a line, which would read as a price on the scale. */
export function drawRule(frame: Frame, { kind, price, color, y, beyond }: Level): string {
  const end = kind ? frame.axis - MARK_WIDTH : frame.axis;
  if (beyond) {
    const tip = beyond === 'above' ? -10 : 10;
    return element('path', { d: `M${end - 20} ${y - tip / 2}h14l-7 ${tip}z`, fill: color });
  }
  return element('path', {
    d: `M${LEFT} ${frame.y(Number(price)) + 0.5}H${end - 8}L${end} ${y + 0.5}`,
    fill: 'none',
    stroke: color,
    'stroke-width': kind ? 1.5 : 1,
    'stroke-dasharray': kind ? '8 6' : '2 4',
  });
}

export function drawTag(frame: Frame, { kind, price, color, y }: Level): string {
  const left = kind ? frame.axis - MARK_WIDTH : frame.axis;
  const ink = kind ? color : COLORS.background;
  const box = { x: left, y: y - TAG_HEIGHT / 2, width: RIGHT - left, height: TAG_HEIGHT, rx: 5 };
  const middle = left + MARK_WIDTH / 2;
  const mark = kind && STYLES[kind].mark;
  return element(
    'g',
    { fill: ink, 'font-size': LABEL_SIZE, 'font-weight': 600 },
    element('rect', { ...box, fill: kind ? COLORS.background : color, stroke: color }),
    mark ? text(mark, { x: middle, y: y + 6, 'text-anchor': 'middle' }) : '',
    kind === 'alert' ? element('path', { d: BELL, transform: `translate(${middle} ${y})` }) : '',
    text(format.price(price), { x: frame.axis + 10, y: y + 6 }),
  );
}
