import type { BotCommand, WebhookInfo } from 'grammy/types';
import type { MenuEntry } from '../../chat/request.ts';
import type { TelegramConfig } from '../../config/config.ts';
import { LANGUAGES, type Language } from '../../lib/strings.ts';
import type { Finding } from '../host.ts';
import { ALLOWED_UPDATES, createApi, hostOf, isWrongToken, reasonOf, WRONG_TOKEN, WRONG_TOKEN_FIX } from './api.ts';

const SCOPES = ['default', 'all_group_chats', 'all_chat_administrators'] as const;
const NO_SECRET = 'A Telegram webhook needs TELEGRAM_WEBHOOK_SECRET.';
const NO_SECRET_FIX = 'Set it to the output of `openssl rand -hex 32`, then run `outcry setup`.';

const webhookUrl = (publicUrl: string): string => `${publicUrl}/api/telegram`;

/** Sets the menus and, with a `publicUrl`, the webhook. Without one, a webhook that is already set is left alone. */
export async function register(
  config: TelegramConfig,
  menu: MenuEntry[],
  publicUrl: string | undefined,
): Promise<void> {
  if (publicUrl && !config.webhookSecret) throw new Error(`${NO_SECRET} ${NO_SECRET_FIX}`);
  const api = createApi(config);
  try {
    for (const type of SCOPES) {
      await Promise.all(
        LANGUAGES.map((language) =>
          // English has no code, which makes it the menu for every other language too.
          api.setMyCommands(commandsFor(menu, type, language), {
            scope: { type },
            language_code: language === 'en' ? undefined : language,
          }),
        ),
      );
    }
    if (!publicUrl) return;
    await api.setWebhook(webhookUrl(publicUrl), {
      secret_token: config.webhookSecret,
      allowed_updates: ALLOWED_UPDATES,
    });
  } catch (error) {
    throw isWrongToken(error) ? new Error(`${WRONG_TOKEN} ${WRONG_TOKEN_FIX}`) : error;
  }
}

/** An ephemeral command is hidden from the group, and lets a bot that is no admin answer it the same way. */
const commandsFor = (menu: MenuEntry[], scope: (typeof SCOPES)[number], language: Language): BotCommand[] =>
  menu
    .filter((entry) => scope !== 'all_group_chats' || entry.access !== 'admin')
    .map((entry) => ({
      command: entry.name,
      description: entry.description[language],
      is_ephemeral: (scope !== 'default' && entry.private) || undefined,
    }));

/** What `outcry doctor` says about Telegram. It changes nothing and never throws. */
export async function inspect(config: TelegramConfig, publicUrl: string | undefined): Promise<Finding[]> {
  const api = createApi(config);
  try {
    const [me, webhook, commands] = await Promise.all([api.getMe(), api.getWebhookInfo(), api.getMyCommands()]);
    return [
      { ok: true, text: `Telegram knows the bot as @${me.username}.` },
      publicUrl ? inspectWebhook(config, webhook, webhookUrl(publicUrl)) : inspectPolling(webhook),
      commands.length > 0
        ? { ok: true, text: `The Telegram menu has ${commands.length} commands.` }
        : needsSetup('The Telegram menu is empty.'),
    ];
  } catch (error) {
    if (isWrongToken(error)) return [{ ok: false, text: WRONG_TOKEN, fix: WRONG_TOKEN_FIX }];
    return [{ ok: false, text: `${reasonOf(error)}.`, fix: 'Check the network, and TELEGRAM_API_URL if it is set.' }];
  }
}

const needsSetup = (text: string): Finding => ({ ok: false, text, fix: 'Run `outcry setup`.' });

function inspectPolling({ url }: WebhookInfo): Finding {
  if (!url) return { ok: true, text: 'Telegram has no webhook, so the bot can poll.' };
  return {
    ok: false,
    text: `Telegram has a webhook at ${hostOf(url)}, but PUBLIC_URL is not set.`,
    fix: 'Set PUBLIC_URL, or poll with a second bot from @BotFather.',
  };
}

function inspectWebhook(config: TelegramConfig, webhook: WebhookInfo, wanted: string): Finding {
  const { url, allowed_updates: allowed, pending_update_count: waiting, last_error_message: lastError } = webhook;
  if (!config.webhookSecret) return { ok: false, text: NO_SECRET, fix: NO_SECRET_FIX };
  if (!url) return needsSetup('Telegram has no webhook.');
  if (url !== wanted) return needsSetup(`Telegram's webhook is at ${hostOf(url)}, and should be ${wanted}.`);
  const missing = ALLOWED_UPDATES.filter((kind) => allowed && !allowed.includes(kind));
  if (missing.length > 0) return needsSetup(`Telegram's webhook is not sent ${missing.join(' or ')} updates.`);
  // Telegram remembers its last error long after recovery: it matters only while updates are waiting.
  if (!lastError || waiting === 0) return { ok: true, text: `Telegram's webhook is ${wanted}.` };
  return {
    ok: false,
    text: `Telegram cannot deliver to the webhook (${waiting} waiting): ${lastError}`,
    fix: lastError.includes('401')
      ? 'Run `outcry setup` with the TELEGRAM_WEBHOOK_SECRET that is deployed, and turn off any login in front of it.'
      : 'Check that PUBLIC_URL reaches the running bot with no redirect, then read its log.',
  };
}
