import { DeliveryError, type Messenger } from '../../chat/messenger.ts';
import type { TelegramConfig } from '../../config/config.ts';
import { nativeId } from '../../lib/address.ts';
import { type Clock, MINUTE } from '../../lib/time.ts';
import { createApi, failedAs, reasonOf } from './api.ts';
import { edit, Posted, send } from './messages.ts';

/** Telegram reuses an ephemeral message's id once it is gone, so a late edit could overwrite another card. */
const EPHEMERAL_EDIT_WINDOW = MINUTE;

const refused = (reason: string): DeliveryError => new DeliveryError({ type: 'refused' }, reason);

export function createMessenger(config: TelegramConfig, clock: Clock): Messenger {
  const api = createApi(config);
  return {
    send(to, message, { silent, mention }) {
      const envelope = {
        chat_id: Number(nativeId(to.id)),
        message_thread_id: to.kind === 'group' && to.channel ? Number(to.channel) : undefined,
        disable_notification: silent,
      };
      return send(api, envelope, message, mention);
    },

    async edit(origin, message) {
      const old = Posted.safeParse(origin).data;
      if (!old) throw refused('The message to edit is not a Telegram message');
      if (!old.receiver) return edit(api, old, message);

      if (clock() - old.pressedAt > EPHEMERAL_EDIT_WINDOW) throw refused('The ephemeral message is too old to edit');
      await edit(api, old, message).catch((error: unknown) => {
        // What became of the group says nothing about the person, who can still be told in private.
        throw failedAs(error, 'retry') ? error : refused(reasonOf(error));
      });
    },
  };
}
