import { translator } from '../cards/i18n.ts';
import type { Place } from '../chat/place.ts';
import type { Request } from '../chat/request.ts';
import { findGroup, stopManaging } from '../groups/groups.ts';
import { Problem } from '../lib/problem.ts';
import { markReachable } from '../users/reach.ts';
import type { Command, Context } from './command.ts';

/**
 * Puts a command under the rules of the group that it is in, or that it came `from` into the private chat. There an
 * admin's command also acts on that group.
 */
export async function situate(context: Context, command: Command, from: Place | undefined): Promise<Context> {
  const place = context.group ?? from;
  if (!place) return context;
  const rules = await findGroup(context.db, place.id);
  const startedIn = { ...place, id: rules?.id ?? place.id, title: place.title ?? rules?.title ?? undefined };
  const group = context.group || command.access === 'admin' ? startedIn : undefined;
  return { ...context, group, startedIn, rules };
}

/** Asks the platform every time. An admin who is heard from a place shows that it works, so messages go there again. */
export async function requireAdmin({ db, platform, user }: Context, group: Place, isManaged: boolean): Promise<void> {
  if (await platform.isAdmin(group.id)) {
    await markReachable(db, { kind: 'group', id: group.id, channel: group.channel });
    return;
  }
  if (!isManaged) throw new Problem('chat.problem.adminsOnly');
  // Otherwise someone who is no longer its admin could never set an alert of their own again.
  await stopManaging(db, user.id);
  throw new Problem('groups.channel.lost', { title: group.title ?? group.id });
}

export const isPublic = (request: Request, audience: Command['audience'], replace: boolean): boolean =>
  request.group !== undefined && (audience === 'anyone' ? !!request.showsToAll?.(replace) : audience === 'group');

export function inGroupLanguage(context: Context): Context {
  const language = context.rules?.language;
  return language ? { ...context, language, t: translator(language) } : context;
}
