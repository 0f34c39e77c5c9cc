import type { APIChannel } from 'discord-api-types/v10';
import { DeliveryError, type Messenger } from '../../chat/messenger.ts';
import type { DiscordConfig } from '../../config/config.ts';
import { type Destination, nativeId } from '../../lib/address.ts';
import { memo } from '../../lib/memo.ts';
import { type Clock, DAY } from '../../lib/time.ts';
import { followup } from './followup.ts';
import { render } from './render.ts';
import { call } from './rest.ts';

const SUPPRESS_NOTIFICATIONS = 1 << 12;

const isSnowflake = (id: string | undefined): id is string => /^\d{1,20}$/.test(id ?? '');

export function createMessenger(config: DiscordConfig, clock: Clock): Messenger {
  const directChannels = memo<APIChannel>(clock, DAY, 10_000);

  async function channelOf(to: Destination): Promise<string> {
    if (to.kind === 'group') {
      if (isSnowflake(to.channel)) return to.channel;
      throw new DeliveryError({ type: 'unreachable' }, 'No Discord channel is set for this server');
    }
    const channel = await directChannels(to.id, () =>
      call(config, { method: 'POST', path: '/users/@me/channels', body: { recipient_id: nativeId(to.id) } }),
    );
    return channel.id;
  }

  return {
    async send(to, message, { nonce, silent, mention }) {
      const { body, file } = render(message);
      // A mention inside an embed pings nobody.
      const ping = to.kind === 'group' &&
        isSnowflake(mention) && { content: `<@&${mention}>`, allowed_mentions: { parse: [], roles: [mention] } };
      await call(config, {
        method: 'POST',
        path: `/channels/${await channelOf(to)}/messages`,
        body: { ...body, ...ping, nonce, enforce_nonce: true, flags: silent ? SUPPRESS_NOTIFICATIONS : 0 },
        file,
      });
    },

    edit: (origin, message) =>
      followup(config, clock, { token: String(origin.token), receivedAt: Number(origin.receivedAt) }).edit(
        render(message),
      ),
  };
}
