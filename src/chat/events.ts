import { noteChannel } from '../groups/groups.ts';
import { leaveBoard } from '../groups/leaderboard.ts';
import { moveGroup, reopenGroup } from '../groups/move.ts';
import type { Services } from '../services.ts';
import { markReachable, markUnreachable } from '../users/reach.ts';
import type { ChatEvent } from './request.ts';

/** Keeps track of where messages can go, and of what becomes of groups. */
export async function noteEvent({ db, clock }: Services, event: ChatEvent): Promise<void> {
  if (event.type === 'moved') return moveGroup(db, event.from, event.to);
  if (event.type === 'left') return leaveBoard(db, event.group, event.user);

  const { destination, added } = event;
  if (event.type === 'unreachable') return markUnreachable(db, destination, clock());
  if (destination.kind === 'group' && !destination.channel) await reopenGroup(db, destination.id);
  else await markReachable(db, destination);
  if (added) await noteChannel(db, destination.id, added);
}
