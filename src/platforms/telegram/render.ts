import { isIP } from 'node:net';
import type { InlineKeyboardButton, InlineKeyboardMarkup } from 'grammy/types';
import type { Message, MessageButton } from '../../cards/card.ts';

export interface Rendered {
  html: string;
  keyboard: InlineKeyboardMarkup;
}

const MARKS = { good: '✅ ', bad: '❌ ', warning: '⚠️ ' };

/** What Telegram turns into a ping or a link by itself: an @name, a scheme, a domain or an IP address. */
const LIVE = /(?<!\w)@\w|:\/\/|\b(?:tg|ton):\S|[^\s.]\.\p{L}{2}|\d\.\d+\.\d+\.\d/iu;
const WALLET = /^0x[\da-f]{40,}$/i;
/** Marks that reorder the text around them, and halves of a character, which Telegram refuses. */
const UNPRINTABLE = /[\u202a-\u202e\u2066-\u2069\p{Cs}]/gu;

export function render(message: Message, mention?: string): Rendered {
  const blocks = [
    [(message.tone ? MARKS[message.tone] : '') + bold(message.title)],
    message.rows.map(([label, value]) => [plain(oneLine(label)), bold(value)].filter(Boolean).join(': ')),
    ...message.items.map((item) => [bold(item.title), ...(item.lines ?? []).map(plain)]),
    ...message.notes.map((note) => [plain(note)]),
    ...message.buttons
      .flat()
      .map((button) => ('url' in button && !isButtonUrl(button.url) ? [plain(button.label), escaped(button.url)] : [])),
    mention && /^@\w{1,32}$/.test(mention) ? [mention] : [],
  ];
  return {
    html: blocks
      .map((lines) => lines.join('\n'))
      .filter(Boolean)
      .join('\n\n'),
    keyboard: { inline_keyboard: message.buttons.map((row) => row.flatMap(key)).filter((row) => row.length > 0) },
  };
}

/** Telegram's limits count what is left once the markup is gone. */
export const visibleLength = (html: string): number => html.replace(/<[^>]*>/g, '').replace(/&\w+;/g, '&').length;

/** A sentence with no heading. */
export const sentence = (text: string, buttons: MessageButton[] = []): Message => ({
  title: '',
  rows: [],
  items: [],
  notes: [text],
  buttons: [buttons],
});

function key(button: MessageButton): InlineKeyboardButton[] {
  const face = { text: button.label.replace(UNPRINTABLE, ''), style: button.style };
  if ('data' in button) return [{ ...face, callback_data: button.data }];
  return isButtonUrl(button.url) ? [{ ...face, url: button.url }] : [];
}

/** One button with a local address can make Telegram refuse the whole message. */
function isButtonUrl(url: string): boolean {
  if (!URL.canParse(url)) return false;
  const { protocol, hostname } = new URL(url);
  return protocol === 'https:' && hostname.includes('.') && !isIP(hostname) && !hostname.endsWith('.localhost');
}

const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

const oneLine = (text: string): string => text.replace(/[\n\r\u2028\u2029]+/g, ' ');

/** Telegram detects nothing inside `code`, and a tap on it copies it. */
const plain = (text: string): string =>
  text
    .replace(UNPRINTABLE, '')
    .replace(/\S+/g, (word) =>
      LIVE.test(word) || WALLET.test(word) ? `<code>${escaped(word)}</code>` : escaped(word),
    );

/** Bold may not contain `code`, so it stops around it. */
const bold = (text: string): string =>
  `<b>${plain(oneLine(text)).replaceAll('<code>', '</b><code>').replaceAll('</code>', '</code><b>')}</b>`.replace(
    /<b>(\s*)<\/b>/g,
    '$1',
  );
