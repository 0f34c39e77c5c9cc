import Big from 'big.js';
import type { Candle, Interval } from '../../venues/market.ts';
import * as format from '../format.ts';
import { priceRange, priceTicks, timeTicks } from './axes.ts';
import { BOTTOM, createFrame, type Frame, LABEL_SIZE, LEFT, PRICE_BOTTOM, RIGHT, TOP } from './frame.ts';
import { type ChartLine, chooseLines, drawRule, drawTag, type Level, placeLevels, TAG_HEIGHT } from './levels.ts';
import { renderPng } from './png.ts';
import { COLORS, element, picture, span, text } from './svg.ts';

export type { ChartLine };

export interface Chart {
  symbol: string;
  interval: Interval;
  /** Oldest first, and at least one. The last 240 are drawn. */
  candles: Candle[];
  /** At most 12 are drawn. */
  lines?: ChartLine[];
  /** A badge such as PAPER or TESTNET. */
  tag?: string;
}

const MAX_CANDLES = 240;
const TIME_LABEL_ROOM = 120;
const AXIS_TEXT = { fill: COLORS.muted, 'font-size': LABEL_SIZE };

const colorOf = ({ open, close }: Pick<Candle, 'open' | 'close'>): string =>
  Big(close).gte(open) ? COLORS.up : COLORS.down;

const shorten = (name: string, length: number): string =>
  name.length > length ? `${name.slice(0, length - 1)}…` : name;

function drawHeading({ symbol, interval }: Chart, { open }: Candle, { close }: Candle): string {
  const change = Big(open).gt(0) ? format.signedPercent(Big(close).minus(open).div(open)) : '';
  return element(
    'text',
    { x: LEFT, y: 60, fill: COLORS.text, 'font-size': 34, 'font-weight': 600 },
    span(shorten(symbol, 20), {}),
    span(interval, { dx: 14, fill: COLORS.muted, 'font-size': 22, 'font-weight': 400 }),
    span(format.price(close), { dx: 28, 'font-weight': 400 }),
    span(change, { dx: 14, fill: colorOf({ open, close }), 'font-size': 22 }),
  );
}

function drawBadge(tag: string): string {
  const width = 28 + tag.length * 13;
  return element(
    'g',
    { fill: COLORS.amber, 'font-size': LABEL_SIZE, 'font-weight': 600, 'letter-spacing': 1 },
    element('rect', { x: RIGHT - width, y: 31, width, height: 34, rx: 17, 'fill-opacity': 0.14 }),
    text(tag, { x: RIGHT - width / 2, y: 54, 'text-anchor': 'middle' }),
  );
}

function drawPriceAxis(frame: Frame, levels: Level[]): string[] {
  return priceTicks(frame.range).flatMap(({ price, label }) => {
    const y = frame.y(price);
    const hidden = levels.some((level) => Math.abs(level.y - y) < TAG_HEIGHT - 4);
    return [
      element('rect', { x: LEFT, y, width: frame.axis - LEFT, height: 1, fill: COLORS.grid }),
      hidden ? '' : text(label, { ...AXIS_TEXT, x: frame.axis + 10, y: y + 6 }),
    ];
  });
}

function drawTimeAxis(frame: Frame, candles: Candle[]): string[] {
  const times = candles.map((candle) => candle.openTime);
  const y = BOTTOM + 28;
  return [
    element('rect', { x: LEFT, y: BOTTOM, width: frame.axis - LEFT, height: 1, fill: COLORS.grid }),
    text('UTC', { ...AXIS_TEXT, x: frame.axis + 10, y }),
    ...timeTicks(times, TIME_LABEL_ROOM / frame.pitch).flatMap(({ index, label }) => {
      const x = frame.x(index);
      const fits = x > label.length * 6;
      return [
        element('rect', { x, y: TOP, width: 1, height: BOTTOM - TOP, fill: COLORS.grid }),
        fits ? text(label, { ...AXIS_TEXT, x, y, 'text-anchor': 'middle' }) : '',
      ];
    }),
  ];
}

function drawCandles(frame: Frame, candles: Candle[]): string[] {
  const busiest = Math.max(...candles.map((candle) => Number(candle.volume))) || 1;
  // An odd number of whole pixels keeps edges sharp and the wick in the middle.
  const half = Math.floor(frame.pitch * 0.35);
  return candles.map((candle, index) => {
    const x = frame.x(index);
    const bar = (reach: number, from: number, to: number, opacity?: number): string => {
      const height = Math.max(1, Math.abs(to - from));
      return element('rect', {
        x: x - reach,
        y: Math.min(from, to),
        width: 2 * reach + 1,
        height,
        'fill-opacity': opacity,
      });
    };
    const volume = Math.round((Number(candle.volume) / busiest) * (BOTTOM - PRICE_BOTTOM - 8));
    return element(
      'g',
      { fill: colorOf(candle) },
      bar(half, BOTTOM - volume, BOTTOM, 0.3),
      bar(0, frame.y(Number(candle.high)), frame.y(Number(candle.low))),
      bar(half, frame.y(Number(candle.open)), frame.y(Number(candle.close))),
    );
  });
}

export function chartSvg(chart: Chart): string {
  const candles = chart.candles.slice(-MAX_CANDLES);
  const [first, last] = [candles[0], candles.at(-1)];
  if (!first || !last) throw new RangeError('A chart needs at least one candle.');

  const lines = chooseLines(chart.lines ?? [], last.close);
  const linePrices = lines.map((line) => line.price);
  const extremes = candles.flatMap((candle) => [candle.low, candle.high]);
  const range = priceRange(extremes.map(Number), linePrices.map(Number));
  const labels = [...priceTicks(range).map((tick) => tick.label), ...[last.close, ...linePrices].map(format.price)];
  const frame = createFrame(range, candles.length, labels);
  const levels = placeLevels(frame, lines, { price: last.close, color: colorOf(last) });

  return picture(
    drawHeading(chart, first, last),
    chart.tag ? drawBadge(shorten(chart.tag, 18)) : '',
    ...drawTimeAxis(frame, candles),
    ...drawPriceAxis(frame, levels),
    ...levels.map((level) => drawRule(frame, level)),
    ...drawCandles(frame, candles),
    ...levels.map((level) => drawTag(frame, level)),
  );
}

/** A 1200 by 630 PNG. */
export async function renderChart(chart: Chart): Promise<Uint8Array> {
  return renderPng(chartSvg(chart));
}
