import type { Invocation } from './command.ts';
import { keepTicking, openApp } from './open-app.ts';
import { stopped } from './signals.ts';
import { openMigrated } from './storage.ts';

export async function worker(invocation: Invocation): Promise<boolean> {
  const app = await openApp(invocation, (await openMigrated(invocation)).config);
  keepTicking(invocation, app);
  app.host.log.info('The worker is running');
  await stopped(invocation.stop);
  return true;
}
