import type {
  APIApplication,
  APIApplicationCommand,
  LocalizationMap,
  RESTPostAPIChatInputApplicationCommandsJSONBody,
} from 'discord-api-types/v10';
import { clip } from '../../cards/pages.ts';
import type { MenuEntry } from '../../chat/request.ts';
import type { DiscordConfig } from '../../config/config.ts';
import type { Language } from '../../lib/strings.ts';
import type { Finding } from '../host.ts';
import { call, DiscordError } from './rest.ts';

const DESCRIPTION_LIMIT = 100;
const PORTAL = 'the Discord developer portal';

/**
 * Replaces the slash commands and, given a public address, has interactions sent there. Discord tries that address at
 * once, so the bot must be serving it. Without one the endpoint is left alone: it may be another deployment's.
 */
export async function register(config: DiscordConfig, menu: MenuEntry[], publicUrl: string | undefined): Promise<void> {
  const application = await readApplication(config);
  // A command may name only the kinds of install that the application has turned on.
  const userInstall = application.integration_types_config?.[1] !== undefined;
  await call(config, { method: 'PUT', path: commandsPath(config), body: menu.map((e) => toCommand(e, userInstall)) });

  const endpoint = endpointOf(publicUrl);
  if (!endpoint || endpoint === application.interactions_endpoint_url) return;
  const body = { interactions_endpoint_url: endpoint };
  await call(config, { method: 'PATCH', path: '/applications/@me', body }).catch((error: Error) => {
    throw new Error(
      `The commands are registered, but ${endpoint} was not accepted. The bot must be running there, with the right DISCORD_PUBLIC_KEY. ${error.message}`,
    );
  });
}

/** Compares the settings with what Discord has. It changes nothing and never throws. */
export async function inspect(config: DiscordConfig, publicUrl: string | undefined): Promise<Finding[]> {
  try {
    const application = await readApplication(config);
    if (application.id !== config.applicationId) {
      const text = `DISCORD_BOT_TOKEN belongs to application ${application.id}, not ${config.applicationId}`;
      return [fault(text, 'Take DISCORD_APPLICATION_ID and DISCORD_BOT_TOKEN from the same application.')];
    }
    const commands = await call<APIApplicationCommand[]>(config, { method: 'GET', path: commandsPath(config) });
    return [
      { ok: true, text: `Discord knows the bot as ${application.name}` },
      checkDelivery(config, application, endpointOf(publicUrl)),
      commands.length > 0
        ? { ok: true, text: `Discord commands registered: ${commands.length}` }
        : fault('No Discord commands are registered', 'Run `outcry setup`.'),
    ];
  } catch (error) {
    return error instanceof DiscordError && error.status === 401
      ? [fault('Discord refuses DISCORD_BOT_TOKEN', `Reset the token under Bot in ${PORTAL}, and set the new one.`)]
      : [fault((error as Error).message, 'Check the network and DISCORD_API_URL, then try again.')];
  }
}

function checkDelivery(config: DiscordConfig, application: APIApplication, wanted: string | undefined): Finding {
  const actual = application.interactions_endpoint_url || undefined;
  if (wanted && config.publicKey?.toLowerCase() !== application.verify_key) {
    return fault("DISCORD_PUBLIC_KEY is not this application's key", `Set it to ${application.verify_key}.`);
  }
  const text = `Discord sends interactions to ${actual ?? 'the gateway'}`;
  if (actual === wanted) return { ok: true, text };
  return wanted
    ? fault(`${text}, not to ${wanted}`, 'Run `outcry setup` while the bot is running there.')
    : fault(`${text}, not to the gateway`, `Set PUBLIC_URL, or clear the Interactions Endpoint URL in ${PORTAL}.`);
}

const fault = (text: string, fix: string): Finding => ({ ok: false, text, fix });
const endpointOf = (publicUrl: string | undefined): string | undefined => publicUrl && `${publicUrl}/api/discord`;
const commandsPath = (config: DiscordConfig): string => `/applications/${config.applicationId}/commands`;
const readApplication = (config: DiscordConfig): Promise<APIApplication> =>
  call(config, { method: 'GET', path: '/applications/@me' });

/** No command is hidden by permission: an admin's command also serves a person in private, and is checked on use. */
function toCommand(entry: MenuEntry, userInstall: boolean): RESTPostAPIChatInputApplicationCommandsJSONBody {
  return {
    type: 1,
    name: entry.name,
    ...described(entry.description),
    options: entry.options.map((option) => ({
      // A string, since Discord's numbers are floats.
      type: 3,
      name: option.name,
      ...described(option.description),
      autocomplete: option.completes,
    })),
    // Installed to a server (0) or a user (1); used in a server (0), the bot's DM (1) or any other DM (2).
    integration_types: userInstall ? [0, 1] : [0],
    contexts: userInstall ? [0, 1, 2] : [0, 1],
  };
}

function described(text: Record<Language, string>): {
  description: string;
  description_localizations: LocalizationMap;
} {
  const short = (language: Language): string => clip(text[language], DESCRIPTION_LIMIT);
  return {
    description: short('en'),
    description_localizations: { 'zh-CN': short('zh'), 'zh-TW': short('zh'), ja: short('ja'), ko: short('ko') },
  };
}
