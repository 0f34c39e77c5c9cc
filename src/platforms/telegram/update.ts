import * as z from 'zod';
import type { ChatEvent } from '../../chat/request.ts';
import type { ChatId } from '../../lib/address.ts';

const User = z.object({
  id: z.int(),
  is_bot: z.boolean().optional(),
  first_name: z.string().default(''),
  last_name: z.string().optional(),
  username: z.string().optional(),
  language_code: z.string().optional(),
});

const Message = z.object({
  message_id: z.int(),
  /** In seconds. 0 marks a message that the bot can no longer reach. */
  date: z.number(),
  chat: z.object({
    id: z.int(),
    type: z.enum(['private', 'group', 'supergroup', 'channel']),
    title: z.string().optional(),
  }),
  from: User.optional(),
  text: z.string().optional(),
  message_thread_id: z.int().optional(),
  is_topic_message: z.boolean().optional(),
  ephemeral_message_id: z.int().optional(),
  receiver_user: User.optional(),
  sender_chat: z.unknown().optional(),
  is_automatic_forward: z.boolean().optional(),
  forward_origin: z.unknown().optional(),
  via_bot: z.unknown().optional(),
  photo: z.unknown().optional(),
  document: z.unknown().optional(),
  left_chat_member: User.optional(),
  migrate_to_chat_id: z.int().optional(),
  migrate_from_chat_id: z.int().optional(),
});

const Press = z.object({ id: z.string(), from: User, message: Message.optional(), data: z.string().default('') });

const InlineQuery = z.object({ id: z.string(), from: User, query: z.string() });

/** The parts of an update that the bot reads. Edits and channel posts are left out, so nothing can act on them. */
export const Update = z.object({
  update_id: z.int(),
  message: Message.optional(),
  callback_query: Press.optional(),
  inline_query: InlineQuery.optional(),
  my_chat_member: z
    .object({
      chat: Message.shape.chat,
      from: User.optional(),
      new_chat_member: z.object({
        status: z.string(),
        is_member: z.boolean().optional(),
        can_send_messages: z.boolean().optional(),
      }),
    })
    .optional(),
});

export type Update = z.infer<typeof Update>;
export type User = z.infer<typeof User>;
export type Incoming = z.infer<typeof Message>;
export type InlineQuery = z.infer<typeof InlineQuery>;
export type Press = z.infer<typeof Press>;

export const chatId = (id: number): ChatId => `telegram:${id}`;

/** Outside a forum `message_thread_id` names a chain of replies, which nothing can be sent to. */
export const topicOf = (message: Incoming): number | undefined =>
  message.is_topic_message ? message.message_thread_id : undefined;

export function eventOf({ message, my_chat_member: change }: Update): ChatEvent | undefined {
  if (message?.migrate_to_chat_id) {
    return { type: 'moved', from: chatId(message.chat.id), to: chatId(message.migrate_to_chat_id) };
  }
  if (message?.migrate_from_chat_id) {
    return { type: 'moved', from: chatId(message.migrate_from_chat_id), to: chatId(message.chat.id) };
  }
  if (message?.left_chat_member) {
    return { type: 'left', group: chatId(message.chat.id), user: chatId(message.left_chat_member.id) };
  }
  if (!change) return undefined;
  const { chat, from } = change;
  const { status, is_member, can_send_messages } = change.new_chat_member;
  const closed = status === 'left' || status === 'kicked' || is_member === false || can_send_messages === false;
  return {
    type: closed ? 'unreachable' : 'reachable',
    destination: { kind: chat.type === 'private' ? 'user' : 'group', id: chatId(chat.id) },
    added: chat.type === 'channel' && from && !closed ? { title: chat.title, by: chatId(from.id) } : undefined,
  };
}

/** Reads the text rather than Telegram's entities, which miss a full-width slash. */
export function parseCommand(line: string): { name: string; bot?: string; text: string } | undefined {
  const [, head, text = ''] = /^[/／](\S+)(.*)$/s.exec(line.trim()) ?? [];
  const [name, bot] = head?.normalize('NFKC').toLowerCase().split('@') ?? [];
  return name ? { name, bot, text: text.trim() } : undefined;
}
