import type { Range } from './axes.ts';
import { WIDTH } from './svg.ts';

export const LEFT = 32;
export const RIGHT = WIDTH - 20;
export const TOP = 104;
/** Prices end here, and volume stands below them. */
export const PRICE_BOTTOM = 508;
export const BOTTOM = 580;

export const LABEL_SIZE = 17;
/** Room between the last candle and the price axis, so that a line's mark hides no candle. */
export const MARK_WIDTH = 54;
const WIDEST_CANDLE = 28;

/** Where things go, in pixels. */
export interface Frame {
  range: Range;
  /** Where the price axis begins. */
  axis: number;
  /** From one candle to the next. */
  pitch: number;
  x(index: number): number;
  y(price: number): number;
}

/** The axis is as wide as its longest label, and the newest candle is always next to it. */
export function createFrame(range: Range, count: number, labels: string[]): Frame {
  const longest = Math.max(...labels.map((label) => label.length));
  const axis = RIGHT - Math.min(260, 20 + longest * LABEL_SIZE * 0.63);
  const end = axis - MARK_WIDTH - 22;
  const pitch = Math.min(WIDEST_CANDLE, (end - LEFT) / count);
  return {
    range,
    axis,
    pitch,
    x: (index) => Math.round(end - (count - index - 0.5) * pitch),
    y: (price) => Math.round(TOP + ((range.high - price) / (range.high - range.low)) * (PRICE_BOTTOM - TOP)),
  };
}
