import { setImmediate } from 'node:timers/promises';
import type { APIInteraction } from 'discord-api-types/v10';
import type { DiscordConfig } from '../../config/config.ts';
import type { Host, Webhook } from '../host.ts';
import { complete } from './complete.ts';
import { type Action, AUTOCOMPLETE, deferral, isServed, PING } from './interaction.ts';
import { verifier } from './signature.ts';

/** Discord waits three seconds for the first response, cold start included. All that can wait is loaded after it. */
export function createWebhook(config: DiscordConfig, host: Host): Webhook {
  const isGenuine = verifier(config.publicKey, host.clock);

  async function answerLater(action: Action): Promise<void> {
    const receivedAt = host.clock();
    // Loading modules holds the thread, so let the response leave first.
    await setImmediate();
    const { answer } = await import('./answer.ts');
    await answer(config, host, action, receivedAt);
  }

  return async (request) => {
    const body = Buffer.from(await request.arrayBuffer());
    if (!isGenuine(request.headers, body)) return new Response('Invalid signature', { status: 401 });

    const interaction = parse(body);
    if (interaction?.type === PING) return Response.json({ type: 1 });
    if (!interaction || !isServed(interaction)) return new Response('Unsupported interaction', { status: 400 });
    if (interaction.type === AUTOCOMPLETE) return Response.json(await complete(host, interaction));

    host.background(answerLater(interaction).catch((err) => host.log.error({ err }, 'Discord interaction failed')));
    return Response.json(deferral(interaction));
  };
}

function parse(body: Buffer): APIInteraction | undefined {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}
