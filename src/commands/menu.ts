import { translator } from '../cards/i18n.ts';
import type { MenuEntry } from '../chat/request.ts';
import type { ChatId } from '../lib/address.ts';
import { LANGUAGES, type Language, type StringKey } from '../lib/strings.ts';
import type { Services } from '../services.ts';
import { findUser } from '../users/users.ts';
import { findCommand } from './command.ts';
import { COMMANDS } from './index.ts';

const inEachLanguage = (key: StringKey): Record<Language, string> =>
  Object.fromEntries(LANGUAGES.map((language) => [language, translator(language)(key)])) as Record<Language, string>;

let entries: MenuEntry[] | undefined;

export function menu(): MenuEntry[] {
  entries ??= COMMANDS.filter((command) => !command.internal).map((command) => ({
    name: command.name,
    description: inEachLanguage(command.description),
    access: command.access,
    private: command.audience === 'owner',
    options: (command.options ?? []).map(({ name, description, keyword, complete }) => ({
      name,
      description: inEachLanguage(description),
      keyword,
      completes: complete !== undefined,
    })),
  }));
  return entries;
}

/** Suggestions are a courtesy: a failure gives none. */
export async function complete(
  services: Services,
  userId: ChatId,
  asked: { command: string; option: string; typed: string },
): Promise<string[]> {
  const { allowedUsers } = services.config;
  const option = findCommand(COMMANDS, asked.command)?.options?.find(({ name }) => name === asked.option);
  if (!option?.complete || allowedUsers?.includes(userId) === false) return [];
  try {
    return await option.complete(services, await findUser(services.db, userId), asked.typed);
  } catch (error) {
    services.log.debug({ err: error }, 'no suggestions');
    return [];
  }
}
