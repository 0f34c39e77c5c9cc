import type { Card, Item, Row } from './card.ts';

/** Both platforms take twice this, which leaves room for escaping every character. A caption takes less. */
const ROOM = { text: 1900, caption: 900 };
const LONGEST = { title: 240, line: 600, label: 40 };
/** Three rows of three, beside the card's own row and the one that turns pages. */
const ITEM_BUTTONS = { perRow: 3, perPage: 9 };
/** What a renderer may add around each line. */
const OVERHEAD = 4;

export interface Page {
  title: string;
  rows: Row[];
  items: Item[];
  notes: string[];
}

type Block = Partial<Omit<Page, 'title'>>;

export const inRows = <T>(buttons: T[], perRow: number = ITEM_BUTTONS.perRow): T[][] =>
  Array.from({ length: Math.ceil(buttons.length / perRow) }, (_, row) =>
    buttons.slice(row * perRow, (row + 1) * perRow),
  );

export function clip(text: string, longest: number): string {
  if (text.length <= longest) return text;
  // Never end on half of a surrogate pair.
  return `${text.slice(0, longest - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

export const clipLabel = (label: string): string => clip(label, LONGEST.label);
const clipLine = (line: string): string => clip(line, LONGEST.line);
const lengthOf = (lines: string[]): number => lines.reduce((total, line) => total + line.length + OVERHEAD, 0);
const itemLength = ({ title, lines = [] }: Item): number => lengthOf([title, ...lines]);
const blockLength = ({ rows = [], items = [], notes = [] }: Block): number =>
  lengthOf([...rows.flat(), ...notes]) + items.reduce((total, item) => total + itemLength(item), 0);

/** Splits a card of any length into pages that every platform takes. Nothing but an overlong line is cut. */
export function paginate(card: Card): Page[] {
  // A title may be a whole sentence. One too long for a heading goes on in the notes.
  const title = clip(card.title, LONGEST.title);
  const overflow = title === card.title ? [] : [`…${card.title.slice(title.length - 1)}`];
  const notes = [...overflow, ...(card.notes ?? [])].map(clipLine);
  const space = (card.attachment ? ROOM.caption : ROOM.text) - lengthOf([title]);
  // Notes hold warnings, so each page repeats them while they are short.
  const repeated = lengthOf(notes) <= space / 3 ? notes : [];
  const room = space - lengthOf(repeated);

  const blocks: Block[] = [
    ...(card.rows ?? []).map(([label, value]): Block => ({ rows: [[clipLabel(label), clip(value, room / 2)]] })),
    ...(card.items ?? []).flatMap((item) => splitItem(item, room)).map((item) => ({ items: [item] })),
    ...(repeated === notes ? [] : notes.map((note) => ({ notes: [note] }))),
  ];

  let page: Page = { title, rows: [], items: [], notes: [] };
  const pages = [page];
  for (const block of blocks) {
    const buttons = [...page.items, ...(block.items ?? [])].filter((item) => item.button).length;
    if (blockLength(page) + blockLength(block) > room || buttons > ITEM_BUTTONS.perPage) {
      page = { title, rows: [], items: [], notes: [] };
      pages.push(page);
    }
    page.rows.push(...(block.rows ?? []));
    page.items.push(...(block.items ?? []));
    page.notes.push(...(block.notes ?? []));
  }
  return pages.map((each) => ({ ...each, notes: [...each.notes, ...repeated] }));
}

/** An item that is longer than a page goes on under the same title. */
function splitItem(item: Item, room: number): Item[] {
  const title = clip(item.title, Math.min(LONGEST.title, room / 3));
  let lines: string[] = [];
  const parts: Item[] = [{ title, lines, button: item.button }];
  for (const line of (item.lines ?? []).map((each) => clip(each, Math.min(LONGEST.line, room / 2)))) {
    if (lengthOf([title, ...lines, line]) > room) {
      lines = [];
      parts.push({ title, lines });
    }
    lines.push(line);
  }
  return parts;
}
