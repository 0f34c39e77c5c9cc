import Big from 'big.js';
import type { SharedTrade } from '../db/schema/groups.ts';
import type { Decimal } from '../lib/decimal.ts';
import { COLORS, element, HEIGHT, picture, span, text, WIDTH } from './chart/svg.ts';
import { exact, price, signedPercent, signedUsd } from './format.ts';
import { clip } from './pages.ts';

const MARGIN = 72;
/** Where the price is drawn: to the right of the figures, fading in behind them. */
const PLOT = { left: 600, right: WIDTH - MARGIN, top: 190, bottom: 480 };

export interface Scene {
  trade: SharedTrade;
  path: Decimal[];
  /** PAPER or TESTNET, where the money is not real. */
  stamp?: string;
  amounts: boolean;
}

/** How far the price has gone the trade's way, as a share of the entry. Leverage is no part of it. */
export const moveOf = ({ size, entryPrice, price }: SharedTrade): Big =>
  Big(price)
    .div(entryPrice)
    .minus(1)
    .times(Big(size).gt(0) ? 1 : -1);

export function sharePicture({ trade, path, stamp, amounts }: Scene): string {
  const move = moveOf(trade);
  const color = move.lt(0) ? COLORS.down : COLORS.up;
  const headline = signedPercent(move);
  const quiet = { fill: COLORS.muted };
  return picture(
    paints(color),
    element('rect', { width: WIDTH, height: HEIGHT, fill: 'url(#glow)' }),
    ...(path.length > 1 ? curve([...path, trade.price], trade.entryPrice, color) : []),
    heading(trade),
    stamp ? badge(stamp) : '',
    text(headline, {
      x: MARGIN - 4,
      y: amounts ? 330 : 365,
      fill: color,
      ...bold(Math.min(140, 1040 / headline.length)),
    }),
    amounts ? text(signedUsd(trade.pnl), { x: MARGIN, y: 415, fill: COLORS.text, ...bold(58) }) : '',
    element(
      'text',
      { x: MARGIN, y: HEIGHT - MARGIN, 'font-size': 40, fill: COLORS.text },
      amounts ? span(`${exact(Big(trade.size).abs())} @ `, quiet) : '',
      span(price(trade.entryPrice), quiet),
      span('→', { ...quiet, dx: 20 }),
      span(price(trade.price), { dx: 20, 'font-weight': 600 }),
    ),
  );
}

const bold = (size: number): Record<string, number> => ({ 'font-size': size, 'font-weight': 600 });

function paints(color: string): string {
  const fade = (name: string, attributes: Record<string, string | number>, ...opacities: number[]): string =>
    element(
      name,
      attributes,
      ...opacities.map((opacity, offset) => element('stop', { offset, 'stop-color': color, 'stop-opacity': opacity })),
    );
  const across = { gradientUnits: 'userSpaceOnUse', x1: PLOT.left, x2: PLOT.right };
  return element(
    'defs',
    {},
    fade('radialGradient', { id: 'glow', cx: 0.9, cy: 0.55, r: 0.8 }, 0.2, 0),
    fade('linearGradient', { id: 'line', ...across }, 0, 1),
  );
}

/** An arrow for the side, then the ticker and the leverage. */
function heading({ market, size, leverage }: SharedTrade): string {
  const isLong = Big(size).gt(0);
  const color = isLong ? COLORS.up : COLORS.down;
  const symbol = clip(market.symbol, 24);
  return element(
    'g',
    { transform: `translate(${MARGIN} ${MARGIN})` },
    element('rect', { width: 72, height: 72, rx: 18, fill: color, 'fill-opacity': 0.16 }),
    element('path', { d: isLong ? 'M36 20 54 50H18Z' : 'M36 52 54 22H18Z', fill: color }),
    element(
      'text',
      { x: 96, y: 57, fill: COLORS.text, ...bold(Math.min(60, 860 / symbol.length)) },
      span(symbol, {}),
      leverage ? span(`${leverage}×`, { dx: 20, fill: COLORS.muted, 'font-weight': 400 }) : '',
    ),
  );
}

function badge(stamp: string): string {
  const width = stamp.length * 25 + 52;
  const x = WIDTH - MARGIN - width;
  const label = { x: x + width / 2, y: MARGIN + 48, 'text-anchor': 'middle', 'letter-spacing': 2, ...bold(32) };
  return [
    element('rect', { x, y: MARGIN + 6, width, height: 60, rx: 30, fill: COLORS.amber }),
    text(stamp, { ...label, fill: COLORS.background }),
  ].join('');
}

function curve(prices: Decimal[], entryPrice: Decimal, color: string): string[] {
  const values = prices.map(Number);
  const entry = Number(entryPrice);
  const [low, high] = [Math.min(...values, entry), Math.max(...values, entry)];
  const y = (value: number): number =>
    PLOT.bottom - (high === low ? 0.5 : (value - low) / (high - low)) * (PLOT.bottom - PLOT.top);
  const step = (PLOT.right - PLOT.left) / (values.length - 1);
  const points = values.map((value, index) => `${PLOT.left + index * step},${y(value)}`).join(' ');
  const end = { cx: PLOT.right, cy: y(values.at(-1) ?? entry), fill: color };
  const level = { stroke: COLORS.muted, 'stroke-width': 2, 'stroke-dasharray': '3 9', 'stroke-opacity': 0.7 };
  return [
    element('line', { x1: PLOT.left + 120, x2: PLOT.right, y1: y(entry), y2: y(entry), ...level }),
    element('polyline', { points, fill: 'none', stroke: 'url(#line)', 'stroke-width': 5, 'stroke-linejoin': 'round' }),
    element('circle', { ...end, r: 22, 'fill-opacity': 0.2 }),
    element('circle', { ...end, r: 9 }),
  ];
}
