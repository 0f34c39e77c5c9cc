import { type Destination, type MessageRef, type Platform, platformOf } from '../lib/address.ts';
import { randomId } from '../lib/random.ts';
import type { Db } from './connect.ts';
import type { Queue } from './queue.ts';

export type Lane = 'receipts' | 'notices';

/** A kind of message that the bot sends unasked, and the data that it is made from. */
export interface NoticeKind<Data> {
  name: string;
  /** Receipts have a queue of their own, so that no burst of other notices delays one. */
  lane: Lane;
  /** Never set: it only carries the type. */
  data?: Data;
}

export const defineNotice = <Data>(name: string, lane: Lane = 'notices'): NoticeKind<Data> => ({
  name,
  lane,
});

export interface Letter<Data> {
  to: Destination;
  data: Data;
  /** A message to edit. If that fails, a new one goes to `to`, unless `editOnly` is set. */
  origin?: MessageRef;
  editOnly?: boolean;
  /** Milliseconds to hold it back. */
  delay?: number;
  silent?: boolean;
  mention?: string;
}

export interface Outbox {
  /** Queues in the caller's transaction, so that a change and its notice are kept or lost together. */
  put<Data>(tx: Db, kind: NoticeKind<Data>, letters: Letter<Data>[]): Promise<void>;
}

/** A letter as it waits in the queue. */
export interface Envelope extends Omit<Letter<unknown>, 'delay'> {
  kind: string;
  /** Orders the letters of one transaction, which share a time. */
  sequence: number;
  /** How often the platform has failed it, and how often its presenter has. */
  attempts: number;
  faults?: number;
  /** Set once it has been tried. From then on it merges only with the letters of the same batch. */
  batch?: string;
  /** The same on every attempt. */
  nonce: string;
}

/** A queue for each platform, so that a process takes only what it can deliver. */
export const queueName = (lane: Lane, platform: Platform): string => `${lane}-${platform}`;

/** What a platform counts messages by: Telegram a group with all its topics, and Discord each channel. */
export const chatOf = (to: Destination): string =>
  to.kind === 'group' && to.channel && platformOf(to.id) === 'discord' ? `${to.id}/${to.channel}` : to.id;

export function createOutbox(queue: Queue): Outbox {
  let sequence = 0;
  return {
    put: (tx, kind, letters) =>
      queue.add(
        tx,
        letters.map(({ delay, ...letter }) => ({
          queue: queueName(kind.lane, platformOf(letter.to.id)),
          key: chatOf(letter.to),
          data: { ...letter, kind: kind.name, sequence: sequence++, attempts: 0, nonce: randomId() } satisfies Envelope,
          delay,
        })),
      ),
  };
}
