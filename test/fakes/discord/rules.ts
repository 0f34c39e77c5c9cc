import type {
  APIApplicationCommandStringOption,
  RESTPostAPIChannelMessageJSONBody,
  RESTPostAPIChatInputApplicationCommandsJSONBody,
} from 'discord-api-types/v10';
import { ApiError, type Stored } from './state.ts';

export type MessageBody = RESTPostAPIChannelMessageJSONBody;
type Command = RESTPostAPIChatInputApplicationCommandsJSONBody;

const LOCALES = `id da de en-GB en-US es-ES es-419 fr hr it lt hu nl no pl pt-BR ro fi sv-SE vi tr cs el bg ru uk hi th
  zh-CN ja zh-TW ko`.split(/\s+/);

export function demand(holds: unknown, rule: string): asserts holds {
  if (!holds) throw new ApiError(400, 50035, `Invalid Form Body: ${rule}`);
}

export function sized(value: { length: number } | null | undefined, min: number, max: number, what: string) {
  const length = value?.length ?? 0;
  demand(length >= min && length <= max, `${what} must be ${min} to ${max} long, not ${length}`);
  return length;
}

const unique = (values: unknown[], what: string) => demand(new Set(values).size === values.length, `${what} repeat`);

export function checkMessage({ content, embeds, components, file }: Stored) {
  if (!content && !embeds.length && !components.length && !file) {
    throw new ApiError(400, 50006, 'Cannot send an empty message');
  }
  sized(content, 0, 2000, 'content');
  sized(embeds, 0, 10, 'embeds');
  let total = 0;
  for (const embed of embeds) {
    total += sized(embed.title, 0, 256, 'title') + sized(embed.description, 0, 4096, 'description');
    total += sized(embed.footer?.text, 0, 2048, 'footer') + sized(embed.author?.name, 0, 256, 'author');
    sized(embed.fields, 0, 25, 'fields');
    for (const { name, value } of embed.fields ?? []) {
      total += sized(name, 1, 256, 'field name') + sized(value, 1, 1024, 'field value');
    }
    demand(!embed.image || embed.image.url === `attachment://${file?.name}`, 'the image is not attached');
  }
  demand(total <= 6000, 'embeds exceed 6000 characters');

  sized(components, 0, 5, 'rows');
  for (const row of components) sized(row.components, 1, 5, 'a row');
  const ids = components
    .flatMap((row) => row.components)
    .flatMap((button) => {
      sized('label' in button ? button.label : '', 1, 80, 'label');
      demand('url' in button !== 'custom_id' in button, 'a button has a url or a custom_id');
      demand('url' in button === (button.style === 5), 'only a link has style 5');
      if ('url' in button) demand(/^https?:\/\/\S+$/.test(button.url) && button.url.length <= 512, 'url');
      return 'custom_id' in button ? [button.custom_id] : [];
    });
  for (const id of ids) sized(id, 1, 100, 'custom_id');
  unique(ids, 'custom_ids');
}

/** Whom the content would notify. Mentions inside embeds notify nobody. */
export function pingsOf(content: string, allowed: MessageBody['allowed_mentions'], byDefault: string[]) {
  const parse: string[] = allowed ? (allowed.parse ?? []) : byDefault;
  const pings = /(?<!\\)@(everyone|here)/.test(content) && parse.includes('everyone') ? ['everyone'] : [];
  for (const [, role, id = ''] of content.matchAll(/<@(&)?!?(\d+)>/g)) {
    const kind = role ? 'roles' : 'users';
    if (parse.includes(kind) || allowed?.[kind]?.includes(id)) pings.push(`${role ? 'role' : 'user'}:${id}`);
  }
  return pings;
}

export function checkCommands(commands: Command[], installs: string[]) {
  sized(commands, 0, 100, 'commands');
  unique(
    commands.map(({ name }) => name),
    'command names',
  );
  for (const command of commands) {
    const options = (command.options ?? []) as APIApplicationCommandStringOption[];
    sized(options, 0, 25, 'options');
    unique(
      options.map(({ name }) => name),
      'option names',
    );
    demand(!options.some((option, i) => option.required && i > 0 && !options[i - 1]?.required), 'required go first');
    demand(!options.some((option) => option.autocomplete && option.choices?.length), 'autocomplete with choices');
    demand(command.integration_types?.every((type) => installs.includes(String(type))) ?? true, 'install is not on');
    demand(command.contexts?.every((context) => [0, 1, 2].includes(context)) ?? true, 'unknown context');
    demand([command, ...options].reduce((sum, part) => sum + checkWording(part), 0) <= 8000, 'command is too large');
  }
}

/** Returns what it adds to the command's total, in which only the longest translation counts. */
function checkWording(part: Pick<Command, 'name' | 'description' | 'description_localizations'>) {
  demand(/^[-_\p{L}\p{N}]{1,32}$/u.test(part.name) && part.name === part.name.toLowerCase(), `name ${part.name}`);
  const translations = part.description_localizations ?? {};
  for (const locale of Object.keys(translations)) demand(LOCALES.includes(locale), `locale ${locale}`);
  const lengths = [part.description, ...Object.values(translations)].map((text) => sized(text, 1, 100, 'description'));
  return part.name.length + Math.max(...lengths);
}
