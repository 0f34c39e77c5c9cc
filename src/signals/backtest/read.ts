import Big from 'big.js';
import { CsvError, type Info, parse } from 'csv-parse/sync';
import { fold } from '../../input/normalize.ts';
import { decode } from '../../lib/decode.ts';
import { DATE_NOTATIONS, type Notation, NUMBER_NOTATIONS } from './cells.ts';
import type { Bar } from './simulate.ts';

interface Line {
  number: number;
  cells: string[];
}

interface Cell {
  line: number;
  text: string;
}

const DELIMITERS = [',', ';', '\t', '|'];
const COLUMNS = { date: /date|^day$/i, flow: /flow/i, close: /clos|price/i };
const BLANK = /^(-?|#?n\/?a|null|nan|none)$/i;

/** Reads a CSV of date, flow and close, oldest day first. Throws an error that names the line and the fix. */
export function readBars(bytes: Uint8Array): Bar[] {
  const { header, lines } = findTable(decode(bytes));
  const [dates, flows, closes] = [
    column('date', header, lines),
    column('flow', header, lines),
    column('close', header, lines),
  ];
  const dateIn = notationOf(
    dates,
    DATE_NOTATIONS,
    'date',
    'Write every date as 2024-01-31, and keep only rows that are days.',
  );
  const numbers = [...flows.filter(({ text }) => !BLANK.test(text)), ...closes];
  const numberIn = notationOf(
    numbers,
    NUMBER_NOTATIONS,
    'number',
    'Write every number as 1234.5. Only a flow may be empty.',
  );

  const bars = new Map<string, Bar>();
  for (const [index, { line, text }] of dates.entries()) {
    const [date = '', flow, close = '0'] = [
      dateIn(text),
      numberIn(flows[index]?.text ?? ''),
      numberIn(closes[index]?.text ?? ''),
    ];
    const earlier = bars.get(date);
    if (Big(close).lte(0)) throw new Error(`Line ${line}: the close is ${close}. It must be above zero.`);
    if (earlier && (earlier.flow !== flow || earlier.close !== close)) {
      throw new Error(`Line ${line}: ${date} appears again with other figures. Keep one row for each day.`);
    }
    bars.set(date, { date, flow, close });
  }
  return [...bars.values()].sort((a, b) => a.date.localeCompare(b.date));
}

/** The header shows which delimiter is used. Whatever stands above it is a title. */
function findTable(text: string): { header: string[]; lines: Line[] } {
  const isHeader = (cells: string[]): boolean => {
    const places = Object.values(COLUMNS).map((name) => cells.findIndex((cell) => name.test(cell)));
    return !places.includes(-1) && new Set(places).size === places.length;
  };
  const raw = text.split(/\r\n|\r|\n/);
  for (const [index, line] of raw.entries()) {
    const delimiter = DELIMITERS.find((each) =>
      isHeader(line.split(each).map((cell) => fold(cell.replaceAll('"', '')))),
    );
    if (!delimiter) continue;
    // Blank lines in the title's place keep the line numbers true.
    const [header, ...lines] = split(raw.fill('', 0, index).join('\n'), delimiter);
    const width = header?.cells.length ?? 0;
    const wide = lines.find(({ cells }) => cells.slice(width).some(Boolean));
    if (wide)
      throw new Error(
        `Line ${wide.number} has more cells than the header. Put quotes around a value that holds "${delimiter}".`,
      );
    return { header: header?.cells ?? [], lines: lines.filter(({ cells }) => !isHeader(cells)) };
  }
  throw new Error('No line names the three columns. Save the sheet as CSV, with the header: date,flow,close');
}

function split(text: string, delimiter: string): Line[] {
  const lines: Line[] = [];
  try {
    parse(text, {
      delimiter,
      trim: true,
      relax_column_count: true,
      on_record(cells: string[], { lines: number }: Info) {
        lines.push({ number, cells: cells.map((cell) => fold(cell.replace('\x1a', ''))) });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Error(`Line ${error.lines} has a quote that is not closed, or one inside a value. Remove it.`);
  }
  return lines.filter(({ cells }) => cells.some(Boolean));
}

function column(name: keyof typeof COLUMNS, header: string[], lines: Line[]): Cell[] {
  const exact = header.filter((title) => title.toLowerCase() === name);
  const titles = exact.length > 0 ? exact : header.filter((title) => COLUMNS[name].test(title));
  if (titles.length !== 1)
    throw new Error(`The ${name} could be in any of: ${titles.join(', ')}. Name one column "${name}".`);
  const place = header.findIndex((title) => titles.includes(title));
  return lines.map(({ number, cells }) => ({ line: number, text: cells[place] ?? '' }));
}

/** The notation that fits every cell. Where two fit and disagree, as on 01/02/2024 or 1.234, nothing is guessed. */
function notationOf<T>(cells: Cell[], notations: Notation<T>[], kind: string, fix: string): Notation<T> {
  const misfits = (notation: Notation<T>): Cell[] => cells.filter(({ text }) => notation(text) === undefined);
  const [fitting, rival] = notations.filter((notation) => misfits(notation).length === 0);
  if (!fitting) {
    const cell = notations.map(misfits).sort((a, b) => a.length - b.length)[0]?.[0];
    throw new Error(
      `Line ${cell?.line}: ${JSON.stringify(cell?.text.slice(0, 40))} is not a ${kind} like the others. ${fix}`,
    );
  }
  const cell = rival && cells.find(({ text }) => fitting(text) !== rival(text));
  if (cell)
    throw new Error(`Line ${cell.line}: "${cell.text}" could be ${fitting(cell.text)} or ${rival(cell.text)}. ${fix}`);
  return fitting;
}
