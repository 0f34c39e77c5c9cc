import { type Api, InputFile } from 'grammy';
import type { EphemeralMessageParameters, ReplyParameters, Message as Sent } from 'grammy/types';
import * as z from 'zod';
import type { Attachment, Message } from '../../cards/card.ts';
import { DeliveryError } from '../../chat/messenger.ts';
import { reasonOf } from './api.ts';
import { render, visibleLength } from './render.ts';

const CAPTION_LIMIT = 1024;
const HTML = { parse_mode: 'HTML' } as const;
const TEXT = { ...HTML, link_preview_options: { is_disabled: true } };

const OUTDATED = 'Ephemeral messages need Bot API 10.3: update the server at TELEGRAM_API_URL.';
/** Clients whose server has shown an ephemeral message to all. It gets no second chance. */
const outdated = new WeakSet<Api>();

/** Where and how a new message goes, in the Bot API's own words. */
export interface Envelope {
  chat_id: number;
  message_thread_id?: number;
  disable_notification?: boolean;
  reply_parameters?: ReplyParameters;
  ephemeral_message_parameters?: EphemeralMessageParameters;
}

/** One of the bot's messages. With a `receiver` it is ephemeral, and `id` is its ephemeral id. */
export const Posted = z.object({
  chat: z.number(),
  id: z.number(),
  thread: z.number().optional(),
  receiver: z.number().optional(),
  media: z.boolean(),
  pressedAt: z.number(),
});
export type Posted = z.infer<typeof Posted>;

export async function send(api: Api, to: Envelope, message: Message, mention?: string): Promise<void> {
  if (to.ephemeral_message_parameters && outdated.has(api)) throw new DeliveryError({ type: 'refused' }, OUTDATED);
  const { html, keyboard } = render(message, mention);
  const buttons = keyboard.inline_keyboard.length > 0 ? { reply_markup: keyboard } : {};
  const { attachment } = message;
  const captioned = attachment && visibleLength(html) <= CAPTION_LIMIT;
  if (attachment) {
    const rest = { ...to, ...(captioned && { caption: html, ...HTML, ...buttons }) };
    const sent =
      attachment.kind === 'image'
        ? await api.raw.sendPhoto({ ...rest, photo: upload(attachment) })
        : await api.raw.sendDocument({ ...rest, document: upload(attachment) });
    await checkHidden(api, to, sent);
  }
  if (!captioned) await checkHidden(api, to, await api.raw.sendMessage({ ...to, text: html, ...TEXT, ...buttons }));
}

/** Puts `message` in the place of `old`. When that fails as `refused`, a new message is the way. */
export async function edit(api: Api, old: Posted, message: Message): Promise<void> {
  if (old.media && !message.attachment) return replaceMedia(api, old, message);

  const { html, keyboard: reply_markup } = render(message);
  const ordinary = { chat_id: old.chat, message_id: old.id, reply_markup };
  const ephemeral = old.receiver && { ...ephemeralTarget(old, old.receiver), reply_markup };
  try {
    if (message.attachment) {
      const type = message.attachment.kind === 'image' ? 'photo' : 'document';
      const media = { type, media: upload(message.attachment), caption: html, ...HTML } as const;
      if (ephemeral) await api.raw.editEphemeralMessageMedia({ ...ephemeral, media });
      else await api.raw.editMessageMedia({ ...ordinary, media });
    } else if (ephemeral) await api.raw.editEphemeralMessageText({ ...ephemeral, text: html, ...TEXT });
    else await api.raw.editMessageText({ ...ordinary, text: html, ...TEXT });
  } catch (error) {
    if (!reasonOf(error).includes('message is not modified')) throw error;
  }
}

/** No edit takes a picture away, so the text goes as a new message and the old one is removed. */
async function replaceMedia(api: Api, old: Posted, message: Message): Promise<void> {
  if (old.receiver) {
    await api.raw.deleteEphemeralMessage(ephemeralTarget(old, old.receiver));
    throw new DeliveryError({ type: 'refused' }, 'An ephemeral picture cannot become text');
  }
  await send(api, { chat_id: old.chat, message_thread_id: old.thread }, message);
  // After 48 hours a message cannot be deleted, but it can still lose its buttons.
  await api
    .deleteMessage(old.chat, old.id)
    .catch(() => api.editMessageReplyMarkup(old.chat, old.id))
    .catch(() => undefined);
}

/** A self-hosted server older than Bot API 10.3 ignores the parameter that it does not know, and posts for all. */
async function checkHidden(api: Api, to: Envelope, sent: Sent): Promise<void> {
  if (!to.ephemeral_message_parameters || !sent.message_id || sent.ephemeral_message_id !== undefined) return;
  outdated.add(api);
  await api.deleteMessage(to.chat_id, sent.message_id);
  throw new DeliveryError({ type: 'refused' }, `A private answer was posted in a group, and deleted. ${OUTDATED}`);
}

const ephemeralTarget = (
  old: Posted,
  receiver: number,
): { chat_id: number; receiver_user_id: number; ephemeral_message_id: number } => ({
  chat_id: old.chat,
  receiver_user_id: receiver,
  ephemeral_message_id: old.id,
});

/** grammY writes the name into a header unquoted. */
const upload = ({ bytes, name }: Attachment): InputFile =>
  new InputFile(bytes, name.replace(/[^\p{L}\p{N}._-]/gu, '_'));
