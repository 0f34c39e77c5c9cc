import { once } from 'node:events';
import { Agent, createServer, type IncomingMessage, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

const agent = new Agent({ keepAlive: true, timeout: 4000 });

function read(message: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    let text = '';
    message.setEncoding('utf8').on('data', (chunk) => (text += chunk));
    message.on('end', () => resolve(text)).on('error', reject);
  });
}

/** A JSON server on loopback. Each answer is held back for `delay` milliseconds. */
export async function serveJson(answer: (path: string, body) => string, delay = 0) {
  const server = createServer({ keepAliveTimeout: 120_000 }, async (incoming, response) => {
    const text = answer(incoming.url, JSON.parse((await read(incoming)) || '{}'));
    if (delay > 0) await sleep(delay);
    response.setHeader('content-type', 'application/json').end(text);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Calls a loopback port, and fails unless it answers 200. `fetch` would cost the machine several times as much. */
export async function call(port: number, path: string, headers: Record<string, string>, body?: string) {
  const method = body ? 'POST' : 'GET';
  const options = { host: '127.0.0.1', port, path, method, agent };
  const outgoing = request({ ...options, headers: { 'content-type': 'application/json', ...headers } }).end(body);
  const [response] = await once(outgoing, 'response');
  const text = await read(response);
  if (response.statusCode !== 200) throw new Error(`${path} answered ${response.statusCode}: ${text}`);
  return text;
}
