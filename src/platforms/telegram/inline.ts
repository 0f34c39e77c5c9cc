import type { InlineQueryResultArticle } from 'grammy/types';
import type { Message } from '../../cards/card.ts';
import type { Reply } from '../../chat/request.ts';
import type { Bot } from './bot.ts';
import { render } from './render.ts';

/** Telegram would otherwise serve one person's answer to everyone, for five minutes. */
const CACHE = { cache_time: 2, is_personal: true };

/** Offers the reply's card. A refusal or an unknown market offers nothing. */
export async function answerInline(bot: Bot, queryId: string, reply: Reply): Promise<void> {
  const results = reply.type === 'message' ? [article(reply.message)] : [];
  await bot.attempt(bot.api.answerInlineQuery(queryId, results, CACHE));
}

const article = (message: Message): InlineQueryResultArticle => ({
  type: 'article',
  id: 'card',
  title: message.title,
  description: message.rows.map((row) => row.join(' ')).join(' · '),
  input_message_content: { message_text: render(message).html, parse_mode: 'HTML' },
});
