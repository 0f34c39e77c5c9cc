import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { getRequestListener } from '@hono/node-server';
import type { Messenger } from '../chat/messenger.ts';
import type { Config } from '../config/config.ts';
import { isLoopback } from '../config/formats.ts';
import { SECOND } from '../lib/time.ts';
import type { App, Invocation } from './command.ts';
import { openApp } from './open-app.ts';
import { reasonOf } from './reason.ts';

/** Opens the app behind an HTTP server. With `anyPort`, a port that is taken gives way to a free one. */
export async function serve(
  invocation: Invocation,
  config: Config,
  options: { anyPort: boolean; terminal?: Messenger },
): Promise<{ app: App; port: number }> {
  // On a machine with memory to spare, V8 lets garbage grow to three times what is alive before it collects.
  setFlagsFromString('--heap-growing-percent=50');
  const isPublic = config.publicUrl && !isLoopback(new URL(config.publicUrl));
  const host = isPublic ? undefined : '127.0.0.1';
  const server = createServer({ requestTimeout: 30 * SECOND });
  try {
    await once(server.listen(config.port, host), 'listening');
  } catch (error) {
    if (!options.anyPort)
      throw new Error(`Cannot serve on port ${config.port} (${reasonOf(error)}). Set another PORT.`);
    await once(server.listen(0, host), 'listening');
  }

  // The app writes its port into links, so it is built second. A request that comes meanwhile waits for it.
  const { port } = server.address() as AddressInfo;
  const opening = openApp(invocation, { ...config, port }, options.terminal);
  server.on(
    'request',
    getRequestListener(async (request) => (await opening).fetch(request), { overrideGlobalObjects: false }),
  );
  const app = await opening;
  invocation.defer(() => drain(server));
  return { app, port };
}

/** Answers the requests in hand, and drops each kept-alive connection as it falls idle. */
async function drain(server: Server): Promise<void> {
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  await once(server.close(), 'close');
  clearInterval(sweep);
}
