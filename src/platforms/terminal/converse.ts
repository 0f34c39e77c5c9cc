import { languageOf, translator } from '../../cards/i18n.ts';
import type { Input, Request } from '../../chat/request.ts';
import { randomId } from '../../lib/random.ts';
import type { Host } from '../host.ts';
import type { Pressable } from './render.ts';
import type { Screen } from './screen.ts';

/** Chats with whoever is at the terminal, one line at a time, until the input ends. False if a line was lost. */
export async function converse(
  screen: Screen,
  host: Host,
  stop: AbortSignal,
  afterLine?: () => Promise<unknown>,
): Promise<boolean> {
  const languageTag = new Intl.DateTimeFormat().resolvedOptions().locale;
  const user: Request['user'] = { id: 'terminal:local', name: 'Terminal', languageTag };
  const chat = await host.chat();
  let t = translator(languageOf(languageTag));
  let handledAll = true;

  async function answer(line: string): Promise<void> {
    const echo = (shown: string): unknown => screen.interactive || screen.say(`> ${shown}`);
    const input = inputOf(line, screen.keypads);
    if (!input) {
      echo(line);
      return screen.say(t('terminal.noButton', { number: line }));
    }
    const reply = await chat.handle({ id: `terminal:${randomId()}`, user, input, isAdmin: async () => false });
    t = translator(reply.language);
    echo(reply.deleteInput ? '…' : line);
    if (reply.type === 'message') screen.show(reply.message);
    if (reply.type === 'toast') screen.say(reply.text);
  }

  screen.say(t('terminal.hint'));
  for await (const typed of screen.lines(stop)) {
    if (!typed.trim()) continue;
    try {
      await answer(typed.trim());
    } catch (err) {
      handledAll = false;
      host.log.error({ err }, 'A line from the terminal was not handled');
      screen.say(t('terminal.failed'));
    }
    await chat.flush();
    await afterLine?.();
  }
  return handledAll;
}

/** Undefined for a number that no button has. */
function inputOf(line: string, keypads: Pressable[][]): Input | undefined {
  const [, name, text = ''] = /^[/／](\S+)\s*(.*)$/s.exec(line) ?? [];
  if (name) return { type: 'command', name: plain(name), text };

  const number = /^\[?(\d{1,3})[\].]?$/.exec(plain(line))?.[1];
  // A label reaches back to earlier cards, as a finger can. Only the newest with that label is ever pressed.
  const button = number
    ? keypads[0]?.[Number(number) - 1]
    : keypads.flat().find(({ label }) => wordsOf(label) === wordsOf(line));
  if (button) return { type: 'press', data: button.data };
  return number ? undefined : { type: 'text', text: line };
}

const plain = (text: string): string => text.normalize('NFKC').toLowerCase();

/** A label without its arrows, emoji and spaces, which nobody types. */
const wordsOf = (label: string): string => plain(label).replace(/[^\p{L}\p{N}$%.+?-]/gu, '') || label;
