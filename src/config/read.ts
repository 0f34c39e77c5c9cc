import { LIVE_VENUES, PAPER } from '../venues/registry.ts';
import type { Config, DigestConfig, DiscordConfig, LlmConfig, TelegramConfig, VenueConfig } from './config.ts';
import type { Env } from './env-file.ts';
import * as formats from './formats.ts';
import { ConfigError, createReader, type Reader } from './reader.ts';

/** A `Config` whose database may be the embedded one, which has no address until it is started. */
export interface Settings extends Omit<Config, 'databaseUrl' | 'encryptionKeys' | 'logLevel'> {
  databaseUrl?: string;
  encryptionKeys?: Config['encryptionKeys'];
  logLevel?: string;
  dataDir: string;
  /** PORT is unset, so any free port will do when the default is taken. */
  anyPort: boolean;
}

const RANDOM = 'the output of `openssl rand -hex 32`';
const ENCRYPTION_KEYS = formats.listOf(formats.hexKey(''), `64 hex digits, such as ${RANDOM}`);
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

/** For a deployment with a database of its own. Throws a `ConfigError` that names every bad setting. */
export function readConfig(env: Env): Config {
  const reader = createReader(env);
  const databaseUrl = reader.get('DATABASE_URL', formats.databaseUrl, 'where no embedded Postgres can run');
  const encryptionKeys = reader.get('ENCRYPTION_KEY', ENCRYPTION_KEYS, 'with DATABASE_URL');
  const settings = read(reader);
  if (!databaseUrl || !encryptionKeys || reader.problems.length > 0) throw new ConfigError(reader.problems);
  return { ...settings, databaseUrl, encryptionKeys, logLevel: settings.logLevel ?? 'info' };
}

/** For the command line. `earlier` are the problems of the .env file itself, to be reported with the rest. */
export function readSettings(env: Env, earlier: string[] = []): Settings {
  const reader = createReader(env);
  const settings = read(reader);
  const problems = [...earlier, ...reader.problems];
  if (problems.length > 0) throw new ConfigError(problems);
  return settings;
}

function read(reader: Reader): Settings {
  const { get, has } = reader;
  const venueIds = [...Object.keys(LIVE_VENUES), PAPER];
  const enabled =
    get('VENUES', formats.listOf(formats.oneOf(venueIds), `some of ${venueIds.join(', ')}, with commas between`)) ??
    venueIds.filter((id) => !LIVE_VENUES[id]?.optIn);
  const telegram = readTelegram(reader);
  const discord = readDiscord(reader);

  return {
    databaseUrl: get('DATABASE_URL', formats.databaseUrl),
    dataDir: get('DATA_DIR', formats.text) ?? '.data',
    encryptionKeys: get('ENCRYPTION_KEY', ENCRYPTION_KEYS, has('DATABASE_URL') && 'with DATABASE_URL'),
    port: get('PORT', formats.wholeNumber(65_535)) ?? 3000,
    anyPort: !has('PORT'),
    publicUrl: get('PUBLIC_URL', formats.publicUrl),
    cronSecret: get('CRON_SECRET', formats.matching(/^[!-~]+$/, `ASCII text without spaces, such as ${RANDOM}`)),
    network: get('NETWORK', formats.oneOf(['testnet', 'mainnet'])) ?? 'testnet',
    // Paper is always there: it is where someone with no key trades.
    venues: Object.fromEntries([...enabled, PAPER].map((id) => [id, readVenue(reader, id)])),
    paper: {
      prices: get('PAPER_PRICES', formats.oneOf(['live', 'simulated'])) ?? (telegram || discord ? 'live' : 'simulated'),
      source: readVenue(reader, 'hyperliquid'),
    },
    telegram,
    discord,
    sosovalue: { apiKey: get('SOSOVALUE_API_KEY', formats.text), apiUrl: get('SOSOVALUE_API_URL', formats.apiUrl) },
    llm: readLlm(reader),
    digest: readDigest(reader),
    allowedUsers: get(
      'ALLOWED_USERS',
      formats.listOf(formats.chatId, 'numeric user ids with their platform, such as telegram:42,discord:1234'),
    ),
    logLevel: get('LOG_LEVEL', formats.oneOf(LOG_LEVELS)),
  };
}

function readVenue({ get }: Reader, id: string): VenueConfig {
  if (id === PAPER) return { settings: {} };
  const prefix = id.toUpperCase().replaceAll('-', '_');
  const settings: VenueConfig['settings'] = {};
  for (const [name, kind] of Object.entries(LIVE_VENUES[id]?.settings ?? {})) {
    const value = get(`${prefix}_${name}`, kind === 'url' ? formats.apiUrl : formats.text);
    if (value) settings[name] = value;
  }
  return {
    apiUrl: get(`${prefix}_API_URL`, formats.apiUrl),
    weightPerMinute: get(`${prefix}_WEIGHT_PER_MINUTE`, formats.wholeNumber(1_000_000_000)),
    settings,
  };
}

function readTelegram({ get, has }: Reader): TelegramConfig | undefined {
  const token = get('TELEGRAM_BOT_TOKEN', formats.matching(/^\d+:[\w-]+$/, "BotFather's token, like 123456:ABC-def"));
  const webhookSecret = get(
    'TELEGRAM_WEBHOOK_SECRET',
    formats.matching(/^[\w-]{1,256}$/, `up to 256 of A-Z a-z 0-9 _ -, such as ${RANDOM}`),
    has('TELEGRAM_BOT_TOKEN') && has('PUBLIC_URL') && 'for the webhook at PUBLIC_URL',
  );
  const apiUrl = get('TELEGRAM_API_URL', formats.apiUrl) ?? 'https://api.telegram.org';
  return token ? { token, webhookSecret, apiUrl } : undefined;
}

function readDiscord({ get, has }: Reader): DiscordConfig | undefined {
  const wanted = ['DISCORD_APPLICATION_ID', 'DISCORD_BOT_TOKEN', 'DISCORD_PUBLIC_KEY'].some(has);
  const applicationId = get(
    'DISCORD_APPLICATION_ID',
    formats.matching(/^\d+$/, "the Application ID under General Information in Discord's developer portal"),
    wanted && 'for Discord',
  );
  const token = get(
    'DISCORD_BOT_TOKEN',
    formats.matching(/^[!-~]+$/, `the token under Bot in Discord's developer portal, without "Bot" before it`),
    wanted && 'for Discord',
  );
  const publicKey = get(
    'DISCORD_PUBLIC_KEY',
    formats.hexKey("the Public Key (64 hex digits) under General Information in Discord's developer portal"),
    wanted && has('PUBLIC_URL') && 'for the webhook at PUBLIC_URL',
  );
  const apiUrl = get('DISCORD_API_URL', formats.apiUrl) ?? 'https://discord.com/api/v10';
  return applicationId && token ? { applicationId, publicKey, token, apiUrl } : undefined;
}

function readLlm({ get, has }: Reader): LlmConfig | undefined {
  const needed = ['LLM_API_URL', 'LLM_MODEL', 'LLM_API_KEY'].some(has) && 'to reword explanations';
  const apiUrl = get('LLM_API_URL', formats.apiUrl, needed);
  const model = get('LLM_MODEL', { ...formats.text, expected: "the model's name at LLM_API_URL" }, needed);
  const apiKey = get('LLM_API_KEY', formats.text);
  return apiUrl && model ? { apiUrl, model, apiKey } : undefined;
}

function readDigest({ get }: Reader): DigestConfig {
  return {
    rpcUrl: get('DIGEST_RPC_URL', formats.apiUrl),
    key: get('DIGEST_PRIVATE_KEY', formats.hexKey('the 64 hex digits of a key that holds only a little gas')),
    address: get('DIGEST_ADDRESS', formats.matching(/^0x[\da-f]{40}$/i, '0x and 40 hex digits')),
  };
}
