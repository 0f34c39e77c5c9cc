import { ticksAreRare } from '../../jobs/tick.ts';
import type { Destination } from '../../lib/address.ts';
import { isReachable } from '../../users/reach.ts';
import type { Context } from '../command.ts';

/** The chat that a command was typed or pressed in. It acts on that chat's alerts and no other's. */
export const chatOf = ({ group, user }: Context): Destination =>
  group ? { kind: 'group', id: group.id, channel: group.channel } : { kind: 'user', id: user.id };

/** Why a message that was just asked for may come late, or not at all. */
export async function deliveryWarnings(context: Context): Promise<string[]> {
  const chat = chatOf(context);
  const [rare, reachable] = await Promise.all([ticksAreRare(context), isReachable(context.db, chat)]);
  return [
    ...(reachable ? [] : [context.t(`alerts.note.closed.${chat.kind}`)]),
    ...(rare ? [context.t('alerts.note.rare')] : []),
  ];
}
