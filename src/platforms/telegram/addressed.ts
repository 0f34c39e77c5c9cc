import type { Message } from '../../cards/card.ts';
import type { Bot } from './bot.ts';

/** Not the slash of a pair or of an address. */
const COMMAND = /(?<![\w/.:])\/([a-z][a-z\d_]*)(?![\w@/])/g;

/** Under privacy mode a bare `/buy` in a group may never reach the bot, so the commands that it prints there name it. */
export async function addressed(bot: Bot, message: Message): Promise<Message> {
  const { title, rows, items, notes } = message;
  if (JSON.stringify([title, rows, items, notes]).search(COMMAND) < 0) return message;
  const [username, chat] = await Promise.all([bot.attempt(bot.username()), bot.host.chat()]);
  if (!username) return message;

  const ours = new Set(chat.menu().map(({ name }) => name));
  const address = (text: string): string =>
    text.replace(COMMAND, (command, name) => (ours.has(name) ? `${command}@${username}` : command));
  return {
    ...message,
    title: address(title),
    rows: rows.map(([label, value]) => [label, address(value)]),
    items: items.map((item) => ({ title: address(item.title), lines: item.lines?.map(address) })),
    notes: notes.map(address),
  };
}
