import { Client, Events, GatewayDispatchEvents, Options, type RESTOptions } from 'discord.js';
import type { APIInteraction, APIInteractionResponse } from 'discord-api-types/v10';
import type { DiscordConfig } from '../../config/config.ts';
import type { Host, Listener } from '../host.ts';
import { answer } from './answer.ts';
import { complete } from './complete.ts';
import { type Action, AUTOCOMPLETE, type Autocomplete, deferral, isServed } from './interaction.ts';
import { call } from './rest.ts';

/** Takes interactions from the gateway. discord.js keeps the connection alive; answers go the webhook's way. */
export async function listen(config: DiscordConfig, host: Host): Promise<Listener> {
  const client = new Client({
    // Interactions need no intent, and carry all that we read.
    intents: [],
    shards: 'auto',
    makeCache: Options.cacheWithLimits({ UserManager: 0, GuildMemberManager: 0, MessageManager: 0 }),
    rest: restOptions(config.apiUrl),
  });

  const receive = (interaction: APIInteraction): void => {
    if (!isServed(interaction)) return;
    host.background(
      serve(config, host, interaction).catch((err) => host.log.error({ err }, 'Discord interaction failed')),
    );
  };
  // Only the message is logged: discord.js's errors may hold the request that failed.
  const warn = (error: Error): void => host.log.warn({ reason: error.message }, 'Discord gateway error');

  client.ws.on(GatewayDispatchEvents.InteractionCreate, receive);
  client.on(Events.Error, warn).on(Events.ShardError, warn);
  client.on(Events.ShardDisconnect, ({ code }) =>
    host.log.error({ code }, 'Discord closed the gateway for good. Check DISCORD_BOT_TOKEN and restart.'),
  );

  await client.login(config.token).catch((error: Error) => {
    throw new Error(`Could not connect to Discord: ${error.message} Check DISCORD_BOT_TOKEN and the network.`);
  });
  return {
    async stop() {
      client.ws.off(GatewayDispatchEvents.InteractionCreate, receive);
      await client.destroy();
    },
  };
}

async function serve(config: DiscordConfig, host: Host, interaction: Action | Autocomplete): Promise<void> {
  const receivedAt = host.clock();
  const path = `/interactions/${interaction.id}/${encodeURIComponent(interaction.token)}/callback`;
  const respond = (body: APIInteractionResponse): Promise<void> => call(config, { method: 'POST', path, body });

  if (interaction.type === AUTOCOMPLETE) return respond(await complete(host, interaction));
  // If this fails, Discord tells the user that the interaction did. Going no further keeps that true.
  await respond(deferral(interaction));
  await answer(config, host, interaction, receivedAt);
}

/** discord.js puts its own version after the base, where ours is complete. */
function restOptions(api: string): Partial<RESTOptions> {
  const { makeRequest, version } = Options.createDefault().rest as RESTOptions;
  return { api, makeRequest: (url, init) => makeRequest(url.replace(`${api}/v${version}`, api), init) };
}
