import { setTimeout as sleep } from 'node:timers/promises';
import type { Message } from '../../cards/card.ts';
import { translator } from '../../cards/i18n.ts';
import { DeliveryError } from '../../chat/messenger.ts';
import type { Reply } from '../../chat/request.ts';
import { SECOND } from '../../lib/time.ts';
import { addressed } from './addressed.ts';
import { failedAs } from './api.ts';
import type { Bot } from './bot.ts';
import { type Envelope, edit, type Posted, send } from './messages.ts';
import { sentence } from './render.ts';
import { type Incoming, topicOf, type User } from './update.ts';

const TOAST_LIMIT = 200;
/** A longer toast fades before it is read, so it is shown as a dialog. */
const GLANCE = 80;
const LONGEST_WAIT = 3 * SECOND;

/** What is being answered. */
export interface Turn {
  user: User;
  /** The message that was typed or pressed. Telegram may leave out a pressed one. */
  message?: Incoming;
  /** `posted` is the pressed message, if it can be edited. */
  press?: { id: string; posted?: Posted };
}

type Answer = Extract<Reply, { type: 'message' }>;
/** What a press is acknowledged with. */
type Acknowledgement = { text?: string; url?: string };

/** Shows a reply to those who may see it. It never throws: the update has been acted on by now. */
export async function answer(bot: Bot, turn: Turn, reply: Reply): Promise<void> {
  const { message, press } = turn;
  if (reply.deleteInput && !press && message?.message_id) {
    await bot.attempt(bot.api.deleteMessage(message.chat.id, message.message_id));
  }

  let said: Acknowledgement | undefined;
  if (reply.type === 'message') said = await bot.attempt(show(bot, turn, reply));
  else if (reply.type === 'toast' && press) said = { text: reply.text };
  else if (reply.type === 'toast') await tell(bot, turn, sentence(reply.text));

  if (!press) return;
  const text = said?.text && clip(said.text);
  const show_alert = (text?.length ?? 0) > GLANCE || undefined;
  await bot.attempt(bot.api.answerCallbackQuery(press.id, { ...said, text, show_alert }));
}

async function show(bot: Bot, turn: Turn, reply: Answer): Promise<Acknowledgement | undefined> {
  const old = turn.press?.posted;
  const here = turn.message;
  if (!here || here.chat.type === 'private') {
    if (!(await replaced(bot, old, reply))) await post(bot, { chat_id: turn.user.id }, reply.message);
    return undefined;
  }

  // A channel's readers may not post in it, so nothing that they press does.
  const secret = reply.audience === 'owner' || here.chat.type === 'channel';
  const hidden = secret || (reply.audience === 'anyone' && here.ephemeral_message_id !== undefined);
  const message = await addressed(bot, reply.message);
  if (hidden === (old?.receiver !== undefined) && (await replaced(bot, old, { ...reply, message }))) return undefined;
  if (hidden && (await whispered(bot, turn, here, message))) return undefined;
  if (secret) return showInPrivate(bot, turn, here, reply);
  await post(bot, inPublic(turn, here, reply), message);
  return undefined;
}

/** A toast for a typed command, such as "slow down". It leaves no trace in a group, where it would add to a flood. */
async function tell(bot: Bot, turn: Turn, words: Message): Promise<void> {
  const here = turn.message;
  if (here && here.chat.type !== 'private' && (await whispered(bot, turn, here, words))) return;
  await delivered(bot, { chat_id: turn.user.id }, words);
}

async function replaced(bot: Bot, old: Posted | undefined, reply: Answer): Promise<boolean> {
  if (!old || !reply.replace) return false;
  try {
    await patiently(() => edit(bot.api, old, reply.message));
    return true;
  } catch (error) {
    if (failedAs(error, 'refused')) return false;
    throw error;
  }
}

/** Sends an ephemeral message. A bot that is no admin may do so only in answer to a press or to an ephemeral one. */
async function whispered(bot: Bot, { user, press }: Turn, here: Incoming, message: Message): Promise<boolean> {
  if (here.chat.type === 'channel') return false;
  const cited = press ? undefined : here.ephemeral_message_id;
  if (!press && cited === undefined && !(await bot.isAdmin(here.chat.id, bot.id))) return false;
  return delivered(
    bot,
    {
      chat_id: here.chat.id,
      message_thread_id: topicOf(here),
      ephemeral_message_parameters: { receiver_user_id: user.id, callback_query_id: press?.id },
      reply_parameters: cited === undefined ? undefined : { ephemeral_message_id: cited },
    },
    message,
  );
}

async function showInPrivate(bot: Bot, turn: Turn, here: Incoming, reply: Answer): Promise<Acknowledgement> {
  const t = translator(reply.language);
  const arrived = await delivered(bot, { chat_id: turn.user.id }, reply.message);
  if (arrived && turn.press) return { text: t('telegram.sentPrivately') };

  const chat = `https://t.me/${await bot.username()}`;
  const url = arrived ? chat : `${chat}?start=group`;
  if (here.chat.type === 'channel') return { url };
  const note = sentence(t(arrived ? 'telegram.sentPrivately' : 'telegram.startFirst'), [
    { label: t('telegram.openChat'), url },
  ]);
  await post(bot, { ...inPublic(turn, here, reply), disable_notification: true }, note);
  return {};
}

/** Quotes the command, so that a busy group can tell whose answer it is. */
function inPublic({ press }: Turn, here: Incoming, reply: Reply): Envelope {
  const quoted = !press && !reply.deleteInput && here.message_id !== 0;
  return {
    chat_id: here.chat.id,
    message_thread_id: topicOf(here),
    reply_parameters: quoted ? { message_id: here.message_id, allow_sending_without_reply: true } : undefined,
  };
}

const post = (bot: Bot, to: Envelope, message: Message): Promise<void> => patiently(() => send(bot.api, to, message));

const delivered = async (bot: Bot, to: Envelope, message: Message): Promise<boolean> =>
  (await bot.attempt(post(bot, to, message).then(() => true))) ?? false;

/** An answer is not queued, so a short flood wait is sat out, once. */
async function patiently(call: () => Promise<void>): Promise<void> {
  try {
    await call();
  } catch (error) {
    const wait = error instanceof DeliveryError && error.failure.type === 'retry' && error.failure.after;
    if (!wait || wait > LONGEST_WAIT) throw error;
    await sleep(wait);
    await call();
  }
}

const clip = (text: string): string =>
  text.length <= TOAST_LIMIT ? text : `${text.slice(0, TOAST_LIMIT - 1).replace(/\p{Cs}$/u, '')}…`;
