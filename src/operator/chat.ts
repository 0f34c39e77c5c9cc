import { converse } from '../platforms/terminal/converse.ts';
import { createScreen } from '../platforms/terminal/screen.ts';
import type { Invocation } from './command.ts';
import { keepTicking, openApp } from './open-app.ts';
import { serve } from './serve.ts';
import { openMigrated } from './storage.ts';

export async function chat(invocation: Invocation): Promise<boolean> {
  const { settings, stop } = invocation;
  const screen = createScreen({ input: process.stdin, output: process.stdout });
  const config = { ...(await openMigrated(invocation)).config, logLevel: settings.logLevel ?? 'error' };

  // The server is for the link page. A bot at PUBLIC_URL serves that from the same database, and needs the port.
  const servedElsewhere = config.publicUrl && (config.telegram || config.discord);
  const app = servedElsewhere
    ? await openApp(invocation, config, screen.messenger)
    : (await serve(invocation, config, { anyPort: true, terminal: screen.messenger })).app;

  // A tick may have picked up a line's receipt, which a script must see before its next line is answered.
  const tickEnded = keepTicking(invocation, app);
  return converse(screen, app.host, stop, screen.interactive ? undefined : tickEnded);
}
