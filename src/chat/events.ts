import type { Services } from '../services.ts';
import { markReachable, markUnreachable } from '../users/reach.ts';
import type { ChatEvent } from './request.ts';

/** Keeps track of where messages can go. */
export async function noteEvent({ db, clock }: Services, event: ChatEvent): Promise<void> {
  if (event.type === 'unreachable') await markUnreachable(db, event.destination, clock());
  if (event.type === 'reachable') await markReachable(db, event.destination);
}
