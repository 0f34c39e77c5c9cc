import type { APIChatInputApplicationCommandInteractionData } from 'discord-api-types/v10';
import type { Input, MenuEntry, Request } from '../../chat/request.ts';
import type { Ticket } from './followup.ts';
import { type Action, PRESS, userOf } from './interaction.ts';
import { groupOf, isAdmin, isPrivatePress } from './place.ts';
import { dataOf } from './render.ts';

export function toRequest(action: Action, ticket: Ticket, menu: () => MenuEntry[]): Request {
  const user = userOf(action);
  const group = groupOf(action);
  const input: Input =
    action.type === PRESS
      ? { type: 'press', data: dataOf(action.data.custom_id), origin: isPrivatePress(action) ? ticket : undefined }
      : { type: 'command', name: action.data.name, text: textOf(action.data, menu()) };
  return {
    id: `discord:${action.id}`,
    user: { id: `discord:${user.id}`, name: user.global_name ?? user.username, languageTag: action.locale },
    group,
    input,
    // Discord tells us a member's permissions only in the server that they act in.
    isAdmin: async (id = group?.id) => id === group?.id && isAdmin(action),
    showsToAll: (replace) => replace && action.type === PRESS && !isPrivatePress(action),
  };
}

/** Options arrive in the order that they were filled in. Those of an outdated registration go last. */
function textOf(command: APIChatInputApplicationCommandInteractionData, menu: MenuEntry[]): string {
  const declared = menu.find((entry) => entry.name === command.name)?.options ?? [];
  return (command.options ?? [])
    .map((option) => {
      const index = declared.findIndex(({ name }) => name === option.name);
      const value = 'value' in option ? String(option.value).trim() : '';
      return { rank: index < 0 ? declared.length : index, value, keyword: declared[index]?.keyword };
    })
    .filter(({ value }) => value)
    .sort((a, b) => a.rank - b.rank)
    .map(({ value, keyword }) => (keyword && !startsWithWord(value, keyword) ? `${keyword} ${value}` : value))
    .join(' ');
}

function startsWithWord(text: string, word: string): boolean {
  const plain = text.normalize('NFKC').toLowerCase();
  return plain.startsWith(word.toLowerCase()) && !/^\p{L}/u.test(plain.slice(word.length));
}
