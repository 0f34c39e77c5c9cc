import { type Decimal, decimal } from '../lib/decimal.ts';

/** A string is text, whatever it looks like. */
export type Cell = string | { number: Decimal } | undefined;

/** Without it Excel reads the file in the system's code page, which garbles Chinese, Japanese and Korean. */
const BYTE_ORDER_MARK = '\uFEFF';

/** What a spreadsheet would run or convert, even between quotes. */
const NOT_KEPT_AS_TEXT = [
  /^[\s=+\-@＝＋－＠]/,
  // A number or a date. Excel keeps 15 digits of an id, and reads `3-4` as a day in March.
  /^(?=.*\d)[\d\s.,:/%$()+e-]+$/i,
  /^(true|false)$/i,
];

function field(cell: Cell): string {
  if (!cell) return '';
  if (typeof cell !== 'string') return decimal(cell.number);
  const guard = NOT_KEPT_AS_TEXT.some((pattern) => pattern.test(cell)) ? "'" : '';
  return `"${guard}${cell.replaceAll('"', '""')}"`;
}

/** RFC 4180, in UTF-8. */
export const csv = (rows: Cell[][]): Uint8Array =>
  new TextEncoder().encode(BYTE_ORDER_MARK + rows.map((row) => `${row.map(field).join(',')}\r\n`).join(''));
