import type { TelegramConfig } from '../../config/config.ts';
import type { Services } from '../../services.ts';

/** Where a visitor meets this bot, on each platform that it is on. */
export interface Invites {
  telegram?: string;
  discord?: string;
}

const TIMEOUT_SECONDS = 3;

export async function findInvites({ config: { telegram, discord }, log }: Services): Promise<Invites> {
  const unnamed = (error: unknown): undefined => void log.warn({ err: error }, "Telegram did not give the bot's name");
  return {
    telegram: telegram && (await telegramLink(telegram).catch(unnamed)),
    discord: discord && `https://discord.com/oauth2/authorize?client_id=${discord.applicationId}`,
  };
}

async function telegramLink(config: TelegramConfig): Promise<string> {
  const { createApi } = await import('../../platforms/telegram/api.ts');
  return `https://t.me/${(await createApi(config, TIMEOUT_SECONDS).getMe()).username}`;
}
