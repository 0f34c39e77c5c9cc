import type { APIButtonComponent, APIEmbed, RESTPatchAPIWebhookWithTokenMessageJSONBody } from 'discord-api-types/v10';
import type { Attachment, Message, MessageButton } from '../../cards/card.ts';
import { clip } from '../../cards/pages.ts';
import { escapeMarkdown } from './markdown.ts';

const LIMITS = { content: 2000, title: 256, description: 4096, label: 80 };
const COLOURS = { good: 0x2ea043, bad: 0xda373c, warning: 0xf0b232, neutral: 0x5865f2 };
const STYLES = { primary: 1, secondary: 2, success: 3, danger: 4, link: 5 } as const;

/** Every part is stated, even when empty, because an edit keeps what it does not name. */
export interface Rendered {
  body: RESTPatchAPIWebhookWithTokenMessageJSONBody;
  file?: Attachment;
}

export function render(message: Message): Rendered {
  // An embed can refer only to a plain file name.
  const file = message.attachment && { ...message.attachment, name: message.attachment.name.replace(/[^\w.-]/g, '_') };
  const embed: APIEmbed = {
    ...wording(message),
    color: COLOURS[message.tone ?? 'neutral'],
    image: file?.kind === 'image' ? { url: `attachment://${file.name}` } : undefined,
  };
  const body: Rendered['body'] = {
    ...renderText('').body,
    embeds: [embed],
    components: buttonRows(message.buttons).map((components) => ({ type: 1, components })),
    attachments: file ? [{ id: '0', filename: file.name }] : [],
  };
  return { body, file };
}

/** A few words with no card around them. */
export function renderText(text: string): Rendered {
  const content = clip(escapeMarkdown(text), LIMITS.content);
  return { body: { content, embeds: [], components: [], attachments: [], allowed_mentions: { parse: [] } } };
}

/** The button's data in a `custom_id`. */
export const dataOf = (customId: string): string => customId.replace(/#\d+$/, '');

/** Rows are lines of the description: as fields, each would take two lines of a phone's screen. */
function wording(message: Message): Pick<APIEmbed, 'title' | 'description'> {
  const title = escapeMarkdown(message.title);
  const fits = title.length <= LIMITS.title;
  const describe = (stress: (text: string) => string): string =>
    [
      [fits ? '' : stress(title)],
      message.rows.map(([label, value]) =>
        [label && escapeMarkdown(`${label}:`), stress(escapeMarkdown(value))].filter(Boolean).join(' '),
      ),
      ...message.items.map((item) => [stress(escapeMarkdown(item.title)), ...(item.lines ?? []).map(escapeMarkdown)]),
      ...message.notes.map((note) => [escapeMarkdown(note)]),
    ]
      .map((lines) => lines.join('\n'))
      .filter(Boolean)
      .join('\n\n');

  // When escaping has doubled the text, the bold goes before any word does.
  const stressed = describe((text) => text && `**${text}**`);
  const description = stressed.length <= LIMITS.description ? stressed : clip(describe(String), LIMITS.description);
  return { title: fits ? title : undefined, description: description || undefined };
}

function buttonRows(rows: MessageButton[][]): APIButtonComponent[][] {
  const taken = new Set<string>();
  const toComponent = (button: MessageButton): APIButtonComponent => {
    const label = clip(button.label, LIMITS.label);
    if ('url' in button) return { type: 2, style: STYLES.link, label, url: button.url };
    // Discord refuses a message in which two buttons share an id.
    const id = taken.has(button.data) ? `${button.data}#${taken.size}` : button.data;
    taken.add(id);
    return { type: 2, style: STYLES[button.style ?? 'secondary'], label, custom_id: id };
  };
  return rows.filter((row) => row.length > 0).map((row) => row.map(toComponent));
}
