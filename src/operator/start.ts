import { chat } from './chat.ts';
import type { Invocation } from './command.ts';
import { keepTicking } from './open-app.ts';
import { platformsOf } from './platforms.ts';
import { serve } from './serve.ts';
import { stopped } from './signals.ts';
import { openMigrated } from './storage.ts';

export async function start(invocation: Invocation): Promise<boolean> {
  const { settings, stop, defer } = invocation;
  const platforms = platformsOf(settings);
  if (platforms.length === 0) return chat(invocation);

  const { config } = await openMigrated(invocation);
  const { publicUrl, network } = config;
  const { app, port } = await serve(invocation, config, { anyPort: settings.anyPort && !publicUrl });
  const { log } = app.host;
  const menu = (await app.core()).chat.menu();

  for (const { name, listen, register } of publicUrl ? [] : platforms) {
    const listener = await listen(app.host);
    defer(() => listener.stop());
    // Typed commands work without a menu, so this neither delays nor stops the start.
    register(menu).catch((err) => log.warn({ err }, `The ${name} commands were not registered. Run outcry setup.`));
  }
  keepTicking(invocation, app);

  log.info({ port, network, publicUrl, platforms: platforms.map(({ name }) => name) }, 'Outcry is running');
  if (!publicUrl) log.warn('PUBLIC_URL is not set, so the links that /connect gives open only on this machine.');
  await stopped(stop);
  log.info('Finishing the work in hand');
  return true;
}
