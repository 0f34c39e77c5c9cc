import type { Invocation } from './command.ts';
import { openApp } from './open-app.ts';
import { platformsOf } from './platforms.ts';
import { reasonOf } from './reason.ts';
import { openMigrated } from './storage.ts';

export async function setup(invocation: Invocation): Promise<boolean> {
  const { settings, print } = invocation;
  const platforms = platformsOf(settings);
  if (platforms.length === 0) {
    throw new Error('There is nothing to set up. Set TELEGRAM_BOT_TOKEN or DISCORD_BOT_TOKEN: see docs/deploy.md.');
  }
  const app = await openApp(invocation, (await openMigrated(invocation)).config);
  const menu = (await app.core()).chat.menu();
  const delivery = settings.publicUrl
    ? `Updates go to ${settings.publicUrl}.`
    : 'No webhook, as PUBLIC_URL is not set.';

  let ok = true;
  for (const { name, register } of platforms) {
    try {
      await register(menu);
      print(`${name}: ${menu.length} commands registered. ${delivery}`);
    } catch (error) {
      ok = false;
      print(`${name} was not set up: ${reasonOf(error)}`);
    }
  }
  return ok;
}
