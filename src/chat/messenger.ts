import type { Message } from '../cards/card.ts';
import type { ChatId, Destination, MessageRef } from '../lib/address.ts';

export interface SendOptions {
  /** The same on each attempt at one message, for platforms that dedupe. At most 25 characters. */
  nonce: string;
  silent?: boolean;
  /** The one Discord role id, or Telegram @username, that the message may ping. */
  mention?: string;
}

/** Speaks first, outside any update. It fails with a `DeliveryError`, and leaves trying again to the queue. */
export interface Messenger {
  send(to: Destination, message: Message, options: SendOptions): Promise<void>;
  /** On Discord this may wait about 3 s for the deferral of the message that it edits. */
  edit(origin: MessageRef, message: Message): Promise<void>;
}

export type DeliveryFailure =
  /** The platform is down or asks us to slow down. `after` is in milliseconds. */
  | { type: 'retry'; after?: number }
  /** This message will never go through: an edit's target is gone or too old, or its content was refused. */
  | { type: 'refused' }
  /** Blocked, kicked, private messages closed, or the topic or channel deleted. */
  | { type: 'unreachable' }
  /** The group has a new id. */
  | { type: 'moved'; to: ChatId };

/** Holds no token, in its message or anywhere else. */
export class DeliveryError extends Error {
  override name = 'DeliveryError';

  constructor(
    readonly failure: DeliveryFailure,
    message: string,
  ) {
    super(message);
  }
}
