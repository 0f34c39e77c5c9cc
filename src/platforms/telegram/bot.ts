import type { Api } from 'grammy';
import type { TelegramConfig } from '../../config/config.ts';
import { lazy } from '../../lib/lazy.ts';
import type { Host } from '../host.ts';
import { botIdOf, createApi, reasonOf } from './api.ts';

/** The bot's own account, and what answering an update needs. Making one calls nothing. */
export interface Bot {
  id: number;
  api: Api;
  host: Host;
  username(): Promise<string>;
  /** False when it cannot be told. */
  isAdmin(chat: number, user: number): Promise<boolean>;
  /** For calls whose failure must not fail the update: logs it, and gives `undefined`. */
  attempt<T>(work: Promise<T>): Promise<T | undefined>;
}

export function createBot(config: TelegramConfig, host: Host): Bot {
  const api = createApi(config);
  const attempt: Bot['attempt'] = (work) =>
    work.catch((error: unknown) => {
      host.log.warn({ platform: 'telegram' }, reasonOf(error));
      return undefined;
    });
  return {
    id: botIdOf(config),
    api,
    host,
    attempt,
    username: lazy(async () => (await api.getMe()).username),
    async isAdmin(chat, user) {
      const member = await attempt(api.getChatMember(chat, user));
      // A channel's admin who may not post there must not post through the bot either.
      return member?.status === 'creator' || (member?.status === 'administrator' && member.can_post_messages !== false);
    },
  };
}
