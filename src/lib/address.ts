export type Platform = 'telegram' | 'discord' | 'terminal';

/** A person, a Telegram group or a Discord server: the platform and its own id, as in `telegram:42`. */
export type ChatId = `${Platform}:${string}`;

export const platformOf = (id: ChatId): Platform => id.slice(0, id.indexOf(':')) as Platform;
export const nativeId = (id: ChatId): string => id.slice(id.indexOf(':') + 1);

/** Where a message goes: a person's private chat, or a group with its forum topic or Discord channel. */
export type Destination = { kind: 'user'; id: ChatId } | { kind: 'group'; id: ChatId; channel?: string };

/** What a platform needs to edit one of its messages later. Only that platform reads it. */
export type MessageRef = Record<string, string | number | boolean>;
