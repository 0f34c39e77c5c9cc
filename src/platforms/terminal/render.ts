import type { Message, MessageButton } from '../../cards/card.ts';

export type Pressable = Extract<MessageButton, { data: string }>;

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;
const widthOf = (text: string): number => text.replace(WIDE, '  ').length;

/** Text from a venue must not move the cursor, retitle the window or reverse what is shown. */
export const harmless = (text: string): string =>
  text.replaceAll('\t', ' ').replace(/(?!\n)[\p{Cc}\p{Bidi_Control}]/gu, '\ufffd');

/** In the order of their numbers. A link is shown as its address instead. */
export const pressables = (message: Message): Pressable[] =>
  message.buttons.flat().filter((button) => 'data' in button);

/** `footer` follows the notes. */
export function render(message: Message, footer: string[]): string {
  const numbered = pressables(message);
  const column = Math.max(0, ...message.rows.map(([label]) => widthOf(label))) + 2;
  const body = [
    ...message.rows.map(([label, value]) => label + ' '.repeat(column - widthOf(label)) + value),
    ...message.items.flatMap(({ title, lines = [] }) => [title, ...lines.map((line) => `  ${line}`)]),
    ...message.notes,
    ...footer,
    ...message.buttons.flatMap((row) => [
      row
        .flatMap((button) => ('data' in button ? `[${numbered.indexOf(button) + 1}] ${button.label}` : []))
        .join('   '),
      ...row.flatMap((button) => ('url' in button ? `${button.label}: ${button.url}` : [])),
    ]),
  ];
  return harmless([message.title, ...body.filter(Boolean)].join('\n')).replaceAll('\n', '\n  ');
}
