import { LIVE_VENUES } from '../venues/registry.ts';
import type { Config } from './config.ts';

/** The configured values that no log line or message may hold. */
export function secretsOf(config: Partial<Config>): string[] {
  const venueSecrets = Object.entries(config.venues ?? {}).flatMap(([id, { settings }]) =>
    Object.entries(settings).flatMap(([name, value]) =>
      LIVE_VENUES[id]?.settings?.[name] === 'secret' ? [value] : [],
    ),
  );
  return [
    config.databaseUrl,
    ...(config.encryptionKeys ?? []),
    config.cronSecret,
    config.telegram?.token,
    config.telegram?.webhookSecret,
    config.discord?.token,
    config.sosovalue?.apiKey,
    config.llm?.apiKey,
    config.digest?.key,
    // Node providers put their key in the path.
    config.digest?.rpcUrl,
    ...venueSecrets,
  ].filter((secret) => secret !== undefined);
}
