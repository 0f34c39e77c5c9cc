import { EventEmitter } from 'node:events';
import type { readContent } from './content.ts';

export const BOT = { id: 7000000001, is_bot: true, first_name: 'Outcry', username: 'Outcry_test_bot' };

export interface Room {
  id: number;
  type: 'private' | 'group' | 'supergroup' | 'channel';
  admins: Set<number>;
  topics: Set<number>;
  /** Those who have left or were removed. */
  gone: Set<number>;
  /** Of a public channel, without the `@`. */
  username?: string;
  /** Why the bot may not write here, in the words of Telegram's 403. */
  closed?: string;
  movedTo?: number;
}

/** A message from the bot. With a `receiver` it is ephemeral, and `id` is its ephemeral id. */
export type Stored = ReturnType<typeof readContent> & {
  chat: number;
  id: number;
  date: number;
  thread?: number;
  receiver?: number;
};

export function createState(clock: () => number) {
  let lastId = 1000;
  return {
    clock,
    nextId: () => ++lastId,
    seconds: () => Math.floor(clock() / 1000),
    /** A private chat exists once its user has written in it. */
    rooms: new Map<number, Room>(),
    /** Ordered by when each last changed. */
    messages: [] as Stored[],
    /** What people wrote, by message id or ephemeral id. */
    written: new Map<number, { chat: number; user: number; at: number; ephemeral: boolean; deleted?: boolean }>(),
    presses: new Map<string, { chat: number; user: number; at: number; answer?: { text?: string; url?: string } }>(),
    /** By id. `answer` is what the bot offered. */
    inlineQueries: new Map<string, { answer?: { texts: string[] } }>(),
    /** Updates that wait for `getUpdates`. */
    pending: [] as { update_id: number }[],
    /** `update` when one is queued, `poll` when a poller arrives. */
    events: new EventEmitter(),
    webhook: { url: '' } as { url: string; secret_token?: string; allowed_updates?: string[]; error?: string },
    /** By scope and language, as in `default:zh`. */
    menus: new Map<string, { command: string; description: string; is_ephemeral?: boolean }[]>(),
    /** False acts as a server from before ephemeral messages, which ignores parameters that it does not know. */
    knowsEphemeral: true,
  };
}

export type State = ReturnType<typeof createState>;

export function openRoom(state: State, id: number, type: Room['type']) {
  const room = state.rooms.get(id) ?? {
    id,
    type,
    admins: new Set<number>(),
    topics: new Set<number>(),
    gone: new Set<number>(),
  };
  state.rooms.set(id, room);
  return room;
}

export function wireChat(state: State, id: number) {
  const { type = 'private', topics } = state.rooms.get(id) ?? {};
  if (type === 'private') return { id, type, first_name: 'Trader' };
  return { id, type, title: 'Trading floor', ...(topics?.size && { is_forum: true }) };
}

export const wireTopic = (thread?: number) => thread && { message_thread_id: thread, is_topic_message: true };

export const wireUser = (id: number) => (id === BOT.id ? BOT : { id, is_bot: false, first_name: 'Trader' });

export function wireMessage(state: State, { id, receiver, attachment, text, keyboard, ...message }: Stored) {
  const file = { file_id: `file${id}`, file_unique_id: `unique${id}` };
  const media = attachment?.kind === 'photo' ? { photo: [{ ...file, width: 800, height: 450 }] } : { document: file };
  return {
    message_id: receiver ? 0 : id,
    ...(receiver && { ephemeral_message_id: id, receiver_user: wireUser(receiver) }),
    from: BOT,
    chat: wireChat(state, message.chat),
    date: message.date,
    ...wireTopic(message.thread),
    ...(attachment ? { ...media, caption: text } : { text }),
    ...(keyboard.length > 0 && { reply_markup: { inline_keyboard: keyboard } }),
  };
}
