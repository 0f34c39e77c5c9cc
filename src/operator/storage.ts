import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/config.ts';
import type { Settings } from '../config/read.ts';
import { migrate } from '../db/migrate.ts';
import { keptSecret } from '../lib/kept-secret.ts';
import type { Invocation } from './command.ts';
import { reasonOf } from './reason.ts';

/** Completes the settings: without DATABASE_URL, that means starting the embedded Postgres. */
export async function openStorage({ settings, defer }: Invocation): Promise<Config> {
  const { databaseUrl, encryptionKeys, dataDir, logLevel = 'info' } = settings;
  if (databaseUrl && encryptionKeys) return { ...settings, databaseUrl, encryptionKeys, logLevel };

  const starting = import('../db/embedded.ts').then(({ startEmbedded }) => startEmbedded(dataDir));
  // Deferred first, so that a Ctrl-C during the start leaves no server behind.
  defer(async () => (await starting.catch(() => undefined))?.release());
  const { url } = await starting.catch((error: unknown) => {
    throw new Error(`${reasonOf(error)}\nSet DATA_DIR to a folder that this user owns, or set DATABASE_URL.`);
  });
  return { ...settings, databaseUrl: url, encryptionKeys: embeddedKeys(settings), logLevel };
}

/** Also says how many migrations were applied. */
export async function openMigrated(invocation: Invocation): Promise<{ config: Config; applied: number }> {
  const config = await openStorage(invocation);
  const applied = await migrate(config.databaseUrl).catch((error: unknown) => {
    const { host } = new URL(config.databaseUrl);
    throw new Error(`Could not migrate the database at ${host}: ${reasonOf(error)}\nCheck DATABASE_URL.`);
  });
  return { config, applied };
}

/** A generated key stays behind the operator's own, so that what it sealed still opens. */
function embeddedKeys({ dataDir, encryptionKeys }: Settings): Config['encryptionKeys'] {
  const file = join(dataDir, 'vault.key');
  if (encryptionKeys && !existsSync(file)) return encryptionKeys;
  const generated = keptSecret(file);
  if (!/^[0-9a-f]{64}$/.test(generated)) throw new Error(`${file} is damaged. Restore it from a backup.`);
  return encryptionKeys ? [...encryptionKeys, generated] : [generated];
}
