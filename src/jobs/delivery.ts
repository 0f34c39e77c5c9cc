import type { Card } from '../cards/card.ts';
import { translator } from '../cards/i18n.ts';
import { publish } from '../chat/buttons.ts';
import { noteEvent } from '../chat/events.ts';
import { DeliveryError, type Messenger } from '../chat/messenger.ts';
import type { Envelope } from '../db/outbox.ts';
import { SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { isReachable } from '../users/reach.ts';
import { findUser, languageFor } from '../users/users.ts';
import type { Presenter } from './notice.ts';

/** Short enough that a receipt follows a platform's recovery within half a minute. */
const LONGEST_PAUSE = 15 * SECOND;
/** About a day of trying. */
const MOST_ATTEMPTS = 6000;

export interface Courier {
  services: Services;
  messenger: Messenger;
  presenters: Presenter[];
}

/** The envelope to queue again, and after how long. */
export type Retry = { envelope: Envelope; delay: number };

/** Makes one attempt. Unless it gives a retry, the letter is done with. */
export async function deliver(courier: Courier, envelope: Envelope): Promise<Retry | undefined> {
  const { services } = courier;
  const { to, attempts } = envelope;
  try {
    await presentAndSend(courier, envelope);
    return undefined;
  } catch (error) {
    const failure = error instanceof DeliveryError ? error.failure : { type: 'retry' as const, after: undefined };
    services.log.warn({ err: error, kind: envelope.kind, attempts }, 'delivery failed');
    if (failure.type === 'unreachable') await noteEvent(services, { type: 'unreachable', destination: to });
    if (failure.type === 'moved') {
      await noteEvent(services, { type: 'moved', from: to.id, to: failure.to });
      return { envelope: { ...envelope, to: { ...to, id: failure.to } }, delay: 0 };
    }
    if (failure.type !== 'retry' || attempts >= MOST_ATTEMPTS) return undefined;
    const delay = failure.after ?? Math.min(2 ** attempts * SECOND, LONGEST_PAUSE);
    return { envelope: { ...envelope, attempts: attempts + 1 }, delay };
  }
}

async function presentAndSend(courier: Courier, envelope: Envelope): Promise<void> {
  const { services, presenters } = courier;
  const presenter = presenters.find(({ kind }) => kind.name === envelope.kind);
  if (!presenter) throw new Error(`Nothing presents a notice of the kind "${envelope.kind}".`);
  const user = envelope.to.kind === 'user' ? await findUser(services.db, envelope.to.id) : undefined;
  if (envelope.to.kind === 'user' && !user) return;
  const context = { ...services, t: translator(user ? languageFor(user) : 'en') };

  const card = await presenter.present(context, envelope.data);
  if (!card) return;
  const edited = await send(courier, envelope, card);
  const latest = edited && (await presenter.revise?.(context, envelope.data));
  if (latest && JSON.stringify(latest) !== JSON.stringify(card)) await send(courier, envelope, latest);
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
