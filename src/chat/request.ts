import type { Message } from '../cards/card.ts';
import type { ChatId, Destination, MessageRef } from '../lib/address.ts';
import type { Language } from '../lib/strings.ts';
import type { Place } from './place.ts';

export type Input =
  /** `name` has no slash and no `@bot`. */
  | { type: 'command'; name: string; text: string }
  /** `origin` is the message that was pressed, if it can be edited and only the presser sees it. */
  | { type: 'press'; data: string; origin?: MessageRef }
  /** Typed after the bot's name in any chat, to pick a card to send there. */
  | { type: 'inline'; text: string }
  /** Anything else that was typed in a private chat. */
  | { type: 'text'; text: string };

/** An update from a real person, in no platform's terms. */
export interface Request {
  /** The same on a redelivery, and unique otherwise. */
  id: string;
  user: { id: ChatId; name: string; languageTag?: string };
  /** Absent in a private chat. */
  group?: Place;
  input: Input;
  /** Asks the platform whether the user administers a group, by default this one. False when that cannot be told. */
  isAdmin(group?: ChatId): Promise<boolean>;
  /** Whether the group would see an answer for `anyone`, which may `replace` the pressed message. */
  showsToAll?(replace: boolean): boolean;
  /** In a private chat: a channel by its `@name` or id, if the user and the bot are both its admins. */
  findChannel?(name: string): Promise<Place | undefined>;
  /** In a private chat: whether the user could post a picture in that group themselves. */
  mayPostIn?(group: ChatId): Promise<boolean>;
}

export type Reply = {
  /** For what the platform has to say itself. */
  language: Language;
  /** The user's message held a secret: delete it where that is possible. */
  deleteInput?: boolean;
} & (
  | {
      type: 'message';
      message: Message;
      /** In a group: `owner` is for the user's eyes only, `anyone` may be seen by all, `group` is meant for all. */
      audience: 'owner' | 'anyone' | 'group';
      /** It takes the place of the pressed message. */
      replace: boolean;
    }
  /** A few words for the presser alone. The pressed message stays as it is. */
  | { type: 'toast'; text: string }
  /** Nothing to add: a redelivery, or a Confirm whose receipt is on its way. A press is still acknowledged. */
  | { type: 'none' }
);

export type ChatEvent =
  /** `added` is set when the bot has been made an admin of a channel. */
  | { type: 'unreachable' | 'reachable'; destination: Destination; added?: { title?: string; by: ChatId } }
  | { type: 'left'; group: ChatId; user: ChatId }
  | { type: 'moved'; from: ChatId; to: ChatId };

/** A command as a menu shows it. */
export interface MenuEntry {
  name: string;
  description: Record<Language, string>;
  access: 'anyone' | 'trader' | 'admin';
  private: boolean;
  /** `text` is their values joined by spaces, in this order, each after its `keyword`. None is required. */
  options: { name: string; description: Record<Language, string>; keyword?: string; completes: boolean }[];
}

/** The bot, as a platform sees it. */
export interface Chat {
  /** Throws only when nothing was recorded, so that the update may be delivered again. */
  handle(request: Request): Promise<Reply>;
  note(event: ChatEvent): Promise<void>;
  /** At most 25 values for a half-typed option. */
  complete(user: ChatId, command: string, option: string, typed: string): Promise<string[]>;
  menu(): MenuEntry[];
  /** Sends what is queued. A platform calls it after answering, and it never throws. */
  flush(): Promise<void>;
}

/** Keeps the process, or the serverless invocation, alive until `work` ends. */
export type Background = (work: Promise<unknown>) => void;
