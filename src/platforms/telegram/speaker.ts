import type { Place } from '../../chat/place.ts';
import type { Request } from '../../chat/request.ts';
import { type ChatId, nativeId } from '../../lib/address.ts';
import type { Turn } from './answer.ts';
import type { Bot } from './bot.ts';
import { chatId, topicOf } from './update.ts';

/** Who is speaking and where, and how to ask Telegram what they may do. */
export function speaker(bot: Bot, { user, message }: Turn): Omit<Request, 'id' | 'input'> {
  const name = user.username ? `@${user.username}` : [user.first_name, user.last_name].filter(Boolean).join(' ');
  const who = { id: chatId(user.id), name, languageTag: user.language_code };
  const administers = (group: ChatId): Promise<boolean> => bot.isAdmin(Number(nativeId(group)), user.id);
  if (!message || message.chat.type === 'private') {
    return {
      user: who,
      isAdmin: async (group) => group !== undefined && administers(group),
      findChannel: (channel) => findChannel(bot, channel, user.id),
      mayPostIn: (group) => mayPost(bot, Number(nativeId(group)), user.id),
    };
  }
  const { id, title, type } = message.chat;
  return {
    user: who,
    group: { id: chatId(id), title, channel: topicOf(message)?.toString() },
    isAdmin: (group = chatId(id)) => administers(group),
    showsToAll: () => type !== 'channel' && message.ephemeral_message_id === undefined,
  };
}

async function findChannel(bot: Bot, name: string, user: number): Promise<Place | undefined> {
  const chat = await bot.attempt(bot.api.getChat(name));
  if (!chat || chat.type === 'private') return undefined;
  const admins = await Promise.all([user, bot.id].map((id) => bot.isAdmin(chat.id, id)));
  return admins.every(Boolean) ? { id: chatId(chat.id), title: chat.title } : undefined;
}

async function mayPost(bot: Bot, group: number, user: number): Promise<boolean> {
  if (await bot.isAdmin(group, user)) return true;
  const [chat, member] = await Promise.all([
    bot.attempt(bot.api.getChat(group)),
    bot.attempt(bot.api.getChatMember(group, user)),
  ]);
  if (!chat || chat.type === 'channel' || chat.permissions?.can_send_photos === false) return false;
  return member?.status === 'member' || (member?.status === 'restricted' && member.is_member && member.can_send_photos);
}
