import type { Card } from '../cards/card.ts';
import { translator } from '../cards/i18n.ts';
import { publish } from '../chat/buttons.ts';
import { noteEvent } from '../chat/events.ts';
import { DeliveryError, type Messenger } from '../chat/messenger.ts';
import { chatOf, type Envelope, type Lane } from '../db/outbox.ts';
import { findGroup } from '../groups/groups.ts';
import type { Destination } from '../lib/address.ts';
import type { Language } from '../lib/strings.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { isReachable } from '../users/reach.ts';
import { findUser, languageFor } from '../users/users.ts';
import type { Presenter } from './notice.ts';
import { postpone, slowDown } from './pace.ts';
import type { Parcel } from './rounds.ts';

/** Short enough that a receipt follows a platform's recovery within half a minute. */
const LONGEST_PAUSE = 15 * SECOND;
/** About a day of trying, while the platform is down. */
const MOST_ATTEMPTS = 6000;
/** Pauses after a fault of our own: enough to outlast a venue's hiccup, or a deployment that adds a kind of notice. */
const FAULT_PAUSES = [3, 15, 60, 240].map((seconds) => seconds * SECOND);

export interface Courier {
  services: Services;
  messenger: Messenger;
  presenters: Presenter[];
  lane: Lane;
  queue: string;
}

/** How each letter of a parcel goes back into the queue. */
type Retry = { change(letter: Envelope): Partial<Envelope>; delay?: number };

/** Makes one attempt at one message, then deletes its letters or gives them back. */
export async function deliver(courier: Courier, parcel: Parcel): Promise<void> {
  const { services, queue } = courier;
  const retry = await presentAndSend(courier, parcel).catch((error: unknown) => retryFor(courier, parcel, error));
  if (!retry) {
    const ids = parcel.map(({ id }) => id);
    return services.queue.finish(services.db, queue, ids);
  }
  await services.queue.release(
    parcel.map(({ id, data: letter }) => {
      const data = { ...letter, ...retry.change(letter) };
      return { id, queue, key: chatOf(data.to), data, delay: retry.delay };
    }),
  );
}

async function retryFor({ services, lane }: Courier, parcel: Parcel, error: unknown): Promise<Retry | undefined> {
  const { db, clock, log } = services;
  const { kind, to, nonce, attempts, faults = 0 } = parcel[0].data;
  log.warn({ err: error, kind, attempts, faults }, 'delivery failed');

  // A receipt is owed whatever goes wrong, so a fault of our own is waited out like an outage.
  const ownFault = lane === 'receipts' ? { type: 'retry' as const, after: undefined } : undefined;
  const failure = error instanceof DeliveryError ? error.failure : ownFault;
  // One bad letter must not take the others of its message with it.
  if (parcel.length > 1 && (!failure || failure.type === 'refused')) {
    return { change: (letter) => ({ batch: letter.nonce }) };
  }
  if (!failure) {
    const delay = FAULT_PAUSES[faults];
    if (delay) return { change: () => ({ batch: nonce, faults: faults + 1 }), delay };
    log.error({ err: error, kind }, 'gave up on a notice that could not be drawn');
    return undefined;
  }

  if (failure.type === 'unreachable') await noteEvent(services, { type: 'unreachable', destination: to });
  if (failure.type === 'moved' && failure.to !== to.id) {
    await noteEvent(services, { type: 'moved', from: to.id, to: failure.to });
    return { change: () => ({ to: { ...to, id: failure.to } }) };
  }
  if (failure.type !== 'retry' || attempts >= MOST_ATTEMPTS) return undefined;

  const delay = failure.after ?? Math.min(3 ** attempts * SECOND, LONGEST_PAUSE);
  // A notice waits with its whole chat, so that none overtakes it. A receipt waits by itself.
  if (failure.after) await slowDown(db, to, delay, clock());
  else await postpone(db, [{ id: chatOf(to), readyAt: clock() + delay }]);
  // The message may have arrived. If it grew by a letter, Discord would drop that letter as part of a repeat.
  return { change: () => ({ batch: nonce, attempts: attempts + 1 }), delay: lane === 'receipts' ? delay : 0 };
}

/** None for a person who has asked to be forgotten. */
async function languageAt({ db }: Services, to: Destination): Promise<Language | undefined> {
  if (to.kind === 'group') return (await findGroup(db, to.id))?.language ?? 'en';
  const user = await findUser(db, to.id);
  return user && languageFor(user);
}

async function presentAndSend(courier: Courier, parcel: Parcel): Promise<undefined> {
  const { services, presenters } = courier;
  const letters = parcel.map(({ data }) => data);
  const envelope: Envelope = {
    ...parcel[0].data,
    silent: letters.every(({ silent }) => silent),
    mention: letters.find(({ mention }) => mention)?.mention,
  };
  const presenter = presenters.find(({ kind }) => kind.name === envelope.kind);
  if (!presenter) throw new Error(`Nothing presents a notice of the kind "${envelope.kind}".`);
  const language = await languageAt(services, envelope.to);
  if (!language) return;
  const context = { ...services, t: translator(language) };

  const all = letters.map(({ data }) => data);
  const card = await (all.length > 1 ? presenter.merge?.(context, all) : presenter.present(context, envelope.data));
  // With nothing to send now, an earlier attempt may still have edited the message and not lived to look again.
  const edited = card ? await send(courier, envelope, card) : envelope.origin !== undefined;
  const latest = edited && (await presenter.revise?.(context, envelope.data));
  if (!latest || JSON.stringify(latest) === JSON.stringify(card)) return;
  await send(courier, { ...envelope, editOnly: true }, latest);
}

/** Gives whether it was an edit. */
async function send({ services, messenger }: Courier, envelope: Envelope, card: Card): Promise<boolean> {
  const { to, origin, editOnly, silent, mention, nonce } = envelope;
  const message = await publish(
    services,
    card,
    to.kind === 'user' ? { owner: to.id, audience: 'owner' } : { audience: 'group' },
  );
  if (origin) {
    try {
      await messenger.edit(origin, message);
      return true;
    } catch (error) {
      if (!(error instanceof DeliveryError) || error.failure.type === 'retry') throw error;
    }
  }
  if (!editOnly && (await isReachable(services.db, to))) await messenger.send(to, message, { nonce, silent, mention });
  return false;
}
