import { rotateKeys } from '../keys/rotate.ts';
import type { Invocation } from './command.ts';
import { openApp } from './open-app.ts';
import { openMigrated } from './storage.ts';

export async function rotate(invocation: Invocation): Promise<boolean> {
  const { print } = invocation;
  const app = await openApp(invocation, (await openMigrated(invocation)).config);
  const { services } = await app.core();
  const { unreadable } = await rotateKeys(services, ({ resealed, total }) =>
    print(`Sealed again: ${resealed} of ${total}`),
  );

  print(
    unreadable > 0
      ? `Values that no configured key opens: ${unreadable}. Add the key that sealed them to the end of ENCRYPTION_KEY, and run this again.`
      : 'Everything is sealed under the first key. The database no longer needs the others, but older backups do.',
  );
  return unreadable === 0;
}
