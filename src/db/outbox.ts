import type { Destination, MessageRef } from '../lib/address.ts';
import type { Db } from './connect.ts';

/** A kind of message that the bot sends unasked, and the data that it is made from. */
export interface NoticeKind<Data> {
  name: string;
  /** Receipts have a queue of their own, so that no burst of other notices delays one. */
  lane: 'receipts' | 'notices';
  /** Never set: it only carries the type. */
  data?: Data;
}

export const defineNotice = <Data>(name: string, lane: NoticeKind<Data>['lane'] = 'notices'): NoticeKind<Data> => ({
  name,
  lane,
});

export interface Letter<Data> {
  to: Destination;
  data: Data;
  /** A message to edit. If that fails, a new one goes to `to`. */
  origin?: MessageRef;
  silent?: boolean;
  mention?: string;
}

export interface Outbox {
  /** Queues in the caller's transaction, so that a change and its notice are kept or lost together. */
  put<Data>(tx: Db, kind: NoticeKind<Data>, letters: Letter<Data>[]): Promise<void>;
}
