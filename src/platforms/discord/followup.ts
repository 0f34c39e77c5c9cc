import { setTimeout as sleep } from 'node:timers/promises';
import type { APIMessage, MessageFlags, RESTJSONErrorCodes } from 'discord-api-types/v10';
import { DeliveryError } from '../../chat/messenger.ts';
import type { DiscordConfig } from '../../config/config.ts';
import { type Clock, MINUTE, SECOND } from '../../lib/time.ts';
import { EPHEMERAL } from './interaction.ts';
import type { Rendered } from './render.ts';
import { type Call, call, DiscordError } from './rest.ts';

const LIFETIME = 15 * MINUTE;
const UNKNOWN_WEBHOOK: RESTJSONErrorCodes.UnknownWebhook = 10015;
const LOADING: MessageFlags.Loading = 128;
/** For this long, "unknown webhook" may only mean that we overtook our own deferral. */
const DEFERRAL_IN_FLIGHT = 10 * SECOND;
const PAUSES = [100, 200, 400, 800, 1600];

/** The right to answer one interaction. The token is a secret. */
export type Ticket = { token: string; receivedAt: number };

export interface Followup {
  /** Whether a command's placeholder still says that the bot is thinking. */
  isWaiting(): Promise<boolean>;
  /** Changes a command's placeholder, or the message that was pressed. */
  edit(message: Rendered): Promise<void>;
  post(message: Rendered, visibility: 'private' | 'public'): Promise<void>;
}

/** Speaks through an interaction's token, once it has been deferred. */
export function followup(config: DiscordConfig, clock: Clock, ticket: Ticket): Followup {
  const path = `/webhooks/${config.applicationId}/${encodeURIComponent(ticket.token)}`;
  const original = `${path}/messages/@original`;
  const age = (): number => clock() - ticket.receivedAt;

  async function send<T>(request: Call, [pause, ...pauses] = PAUSES): Promise<T> {
    if (age() >= LIFETIME) throw new DeliveryError({ type: 'refused' }, 'The Discord interaction has expired');
    try {
      return await call<T>(config, request);
    } catch (error) {
      const early = error instanceof DiscordError && error.code === UNKNOWN_WEBHOOK && age() < DEFERRAL_IN_FLIGHT;
      if (!early || !pause) throw error;
      await sleep(pause);
      return send(request, pauses);
    }
  }

  return {
    async isWaiting() {
      const { flags = 0 } = await send<APIMessage>({ method: 'GET', path: original });
      return (flags & LOADING) !== 0;
    },
    edit: (message) => send({ method: 'PATCH', path: original, ...message }),
    post: ({ body, file }, visibility) =>
      send({ method: 'POST', path, file, body: { ...body, flags: visibility === 'private' ? EPHEMERAL : 0 } }),
  };
}
