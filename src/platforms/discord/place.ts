import type { ChannelType, InteractionContextType } from 'discord-api-types/v10';
import type { Request } from '../../chat/request.ts';
import { type Action, EPHEMERAL, PRESS } from './interaction.ts';

const OTHER_PEOPLES_DM: InteractionContextType.PrivateChannel = 2;
const GROUP_DM: ChannelType.GroupDM = 3;

const ADMINISTRATOR = 1n << 3n;
const MANAGE_GUILD = 1n << 5n;
const USE_EXTERNAL_APPS = 1n << 50n;

/** Any place where others are present: a server, or a DM that the user brought the app into. */
export function groupOf(action: Action): Request['group'] {
  const channel = action.channel?.id ?? action.channel_id;
  if (action.guild_id) return { id: `discord:${action.guild_id}`, channel };
  const shared = action.context === OTHER_PEOPLES_DM || action.channel?.type === GROUP_DM;
  return shared ? { id: `discord:${channel}` } : undefined;
}

/** A server that lacks the bot has no admins as far as we go: nothing that they set up could be posted there. */
export const isAdmin = (action: Action): boolean => !isGuest(action) && holds(action, ADMINISTRATOR | MANAGE_GUILD);

/** Whether others would see a public answer. Discord hides a guest's unless the member may use external apps. */
export const reachesOthers = (action: Action): boolean =>
  action.guild_id ? !isGuest(action) || holds(action, ADMINISTRATOR | USE_EXTERNAL_APPS) : Boolean(groupOf(action));

export const isPrivatePress = (action: Action): boolean =>
  action.type === PRESS && (!groupOf(action) || Boolean((action.message?.flags ?? 0) & EPHEMERAL));

/** The user installed the app (owner 1) and the server did not (owner 0). */
function isGuest({ authorizing_integration_owners: owners }: Action): boolean {
  return owners?.[1] !== undefined && owners[0] === undefined;
}

function holds({ member }: Action, anyOf: bigint): boolean {
  const permissions = member?.permissions ?? '';
  return /^\d+$/.test(permissions) && (BigInt(permissions) & anyOf) !== 0n;
}
