import { languageOf, translator } from '../../cards/i18n.ts';
import type { Input, Reply } from '../../chat/request.ts';
import type { TelegramConfig } from '../../config/config.ts';
import { memo } from '../../lib/memo.ts';
import { MINUTE, SECOND } from '../../lib/time.ts';
import type { Host } from '../host.ts';
import { answer, type Turn } from './answer.ts';
import { type Bot, createBot } from './bot.ts';
import { answerInline } from './inline.ts';
import type { Posted } from './messages.ts';
import { sentence } from './render.ts';
import { speaker } from './speaker.ts';
import { eventOf, type Incoming, type InlineQuery, type Press, parseCommand, topicOf, type Update } from './update.ts';

/** Telegram goes on delivering a message for a day, and after an outage nobody wants yesterday's order. */
const STALE_AFTER = 2 * MINUTE;

type Objection = 'anonymous' | 'forwarded' | 'stale';

/** Acts on one update and answers it. It throws only when nothing was recorded, so the update may be tried again. */
export function createReceiver(config: TelegramConfig, host: Host): (update: Update) => Promise<void> {
  const bot = createBot(config, host);
  const oncePerMinute = memo<void>(host.clock, MINUTE);

  async function ask(update: Update, turn: Turn, input: Input): Promise<Reply> {
    return (await host.chat()).handle({ id: `telegram:${bot.id}:${update.update_id}`, input, ...speaker(bot, turn) });
  }

  async function handle(update: Update, turn: Turn, input: Input): Promise<void> {
    await answer(bot, turn, await ask(update, turn, input));
    host.background((await host.chat()).flush());
  }

  async function onInline(update: Update, { id, from: user, query }: InlineQuery): Promise<void> {
    await answerInline(bot, id, await ask(update, { user }, { type: 'inline', text: query }));
  }

  async function onMessage(update: Update, message: Incoming): Promise<void> {
    const { from: user, text, chat } = message;
    if (!user || !text || message.is_automatic_forward || (user.is_bot && !message.sender_chat)) return;
    const command = parseCommand(text);
    if (!command && chat.type !== 'private') return;
    if (command?.bot && command.bot !== (await bot.attempt(bot.username()))?.toLowerCase()) return;

    const objection = objectionTo(message, host.clock());
    if (!objection) {
      const input: Input = command
        ? { type: 'command', name: command.name, text: command.text }
        : { type: 'text', text };
      return handle(update, { user, message }, input);
    }

    // In a group a forward is conversation, and a bare command may be meant for another bot.
    if (chat.type !== 'private') {
      if (objection === 'forwarded') return;
      if (!command?.bot && !(await host.chat()).menu().some(({ name }) => name === command?.name)) return;
    }
    await oncePerMinute(`${chat.id}:${objection}`, () => explain(bot, { user, message }, objection));
  }

  function onPress(update: Update, { id, from: user, message, data }: Press): Promise<void> {
    const posted = message && postedOf(message, user.id, host.clock());
    const alone = message?.chat.type === 'private' || posted?.receiver !== undefined;
    const input: Input = { type: 'press', data, origin: alone ? posted : undefined };
    return handle(update, { user, message, press: { id, posted } }, input);
  }

  return async (update) => {
    const event = eventOf(update);
    if (event) await (await host.chat()).note(event);
    else if (update.callback_query) await onPress(update, update.callback_query);
    else if (update.inline_query) await onInline(update, update.inline_query);
    else if (update.message) await onMessage(update, update.message);
  };
}

function objectionTo(message: Incoming, now: number): Objection | undefined {
  // `from` is then a stand-in that every anonymous sender on Telegram shares.
  if (message.sender_chat) return 'anonymous';
  if (message.forward_origin || message.via_bot) return 'forwarded';
  return now - message.date * SECOND > STALE_AFTER ? 'stale' : undefined;
}

function explain(bot: Bot, turn: Turn, objection: Objection): Promise<void> {
  const language = languageOf(turn.user.language_code);
  const message = sentence(translator(language)(`telegram.${objection}`));
  return answer(bot, turn, { type: 'message', message, language, audience: 'group', replace: false });
}

function postedOf(message: Incoming, presser: number, now: number): Posted | undefined {
  if (message.date === 0) return undefined;
  const thread = topicOf(message);
  const posted = {
    chat: message.chat.id,
    id: message.ephemeral_message_id ?? message.message_id,
    media: Boolean(message.photo ?? message.document),
    pressedAt: now,
    ...(thread && { thread }),
  };
  if (message.ephemeral_message_id === undefined) return posted;
  return (message.receiver_user?.id ?? presser) === presser ? { ...posted, receiver: presser } : undefined;
}
