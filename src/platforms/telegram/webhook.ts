import type { TelegramConfig } from '../../config/config.ts';
import { safeEqual } from '../../lib/safe-equal.ts';
import type { Host, Webhook } from '../host.ts';
import { createReceiver } from './receive.ts';
import { Update } from './update.ts';

/** Telegram repeats an update until it gets a 2xx and holds up that chat meanwhile, so only a retry earns a 5xx. */
export function createWebhook(config: TelegramConfig, host: Host): Webhook {
  const receive = createReceiver(config, host);
  return async (request) => {
    if (!safeEqual(request.headers.get('x-telegram-bot-api-secret-token'), config.webhookSecret)) {
      return new Response(null, { status: 401 });
    }
    const update = Update.safeParse(await request.json().catch(() => undefined)).data;
    try {
      if (update) await receive(update);
      else host.log.warn('Ignored a Telegram update that could not be read');
      return new Response(null, { status: 200 });
    } catch (error) {
      host.log.error({ err: error, update: update?.update_id }, 'A Telegram update failed and will be delivered again');
      return new Response(null, { status: 503 });
    }
  };
}
