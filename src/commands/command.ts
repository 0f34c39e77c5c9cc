import type { Card } from '../cards/card.ts';
import type { Translate } from '../cards/i18n.ts';
import type { Place } from '../chat/place.ts';
import type { Request } from '../chat/request.ts';
import type { Group } from '../groups/groups.ts';
import type { Language, StringKey } from '../lib/strings.ts';
import type { Services } from '../services.ts';
import type { User } from '../users/users.ts';

/** All that a handler works with. */
export interface Context extends Services {
  user: User;
  /** The group that the command acts on. In a private chat only an admin's command has one. */
  group: Place | undefined;
  /** The group that it was typed or pressed in, or that its card came from into the private chat. */
  startedIn?: Place;
  /** The settings of `startedIn`, if it has any. */
  rules?: Group;
  platform: Pick<Request, 'isAdmin' | 'findChannel' | 'mayPostIn'>;
  sections: Section[];
  language: Language;
  t: Translate;
}

/** One named argument. Where a platform has a field for each, their values are joined into the text that is parsed. */
export interface Option {
  name: string;
  description: StringKey;
  /** The word that introduces it in typed text: `at` for a limit price. */
  keyword?: string;
  complete?(services: Services, user: User | undefined, typed: string): Promise<string[]>;
}

export interface Command<Args = unknown> {
  name: string;
  aliases?: string[];
  description: StringKey;
  /** Whole command lines. /help shows them, and a test runs them. */
  examples?: string[];
  /** `admin`: in a group, only its admins. `trader`: it is about the user's own account. */
  access: 'anyone' | 'trader' | 'admin';
  /** Who sees the answer in a group: the user alone, anyone who happens to, or on purpose everyone. */
  audience: 'owner' | 'anyone' | 'group';
  /** Where that depends on what was asked. */
  audienceFor?(args: Args): Command['audience'];
  /** Reached only by a button, so its text is ours. It is in no menu. Named `reset_x`, it goes off with /reset. */
  internal?: boolean;
  options?: Option[];
  /** Throws a `Problem` that names what is wrong. Without it the command takes no text. */
  parse?(text: string): Args;
  run(context: Context, args: Args): Promise<Card>;
}

export const defineCommand = <Args = void>(command: Command<Args>): Command<Args> => command;

/** A page of /help, and of the manual. */
export interface Section {
  name: 'trading' | 'account' | 'markets' | 'alerts' | 'groups' | 'general';
  commands: Command[];
}

export function readLine(line: string): { name: string; text: string } {
  const [, name = '', text = ''] = /^\/?(\S*)\s*(.*)$/s.exec(line.trim()) ?? [];
  return { name, text };
}

export const findCommand = (commands: Command[], name: string): Command | undefined =>
  commands.find((command) => command.name === name || command.aliases?.includes(name));
