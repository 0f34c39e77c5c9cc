import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Call, route } from './api.ts';
import { createClient, type DiscordClientOptions } from './client.ts';
import { startGateway } from './gateway.ts';
import { ApiError, createState } from './state.ts';

/** An object is sent as JSON and a string as HTML. `reset` drops the connection; `lose` does so after acting. */
type Fault = { status: number; body: object | string; headers?: Record<string, string> } | 'reset' | 'lose';
type Answer = Exclude<Fault, string>;

const BASE = '/api/v10';
const BAD_GATEWAY: Fault = { status: 502, body: '<html><title>502 Bad Gateway</title></html>' };

export async function startDiscord(options: { clock?: () => number } = {}) {
  const state = createState(options.clock ?? Date.now);
  const calls: (Call & { status?: number })[] = [];
  const faults: Fault[] = [];
  let isDown = false;
  let latency = 0;

  async function act(call: Call, { authorization, 'user-agent': agent = '' }: IncomingMessage['headers']) {
    if (!/^DiscordBot \(\S+, \S+\)/.test(agent)) return { status: 403, body: 'error code: 1010' };
    try {
      if (!/^\/(webhooks|interactions)\//.test(call.path) && authorization !== `Bot ${state.token}`) {
        throw new ApiError(401, 0, '401: Unauthorized');
      }
      const body = call.path === '/gateway/bot' ? gateway.info : await route(state, call);
      return body ? { status: 200, body } : { status: 204, body: '' };
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      return { status: error.status, body: { code: error.code, message: error.message } };
    }
  }

  const server = createServer(async (request, response) => {
    const call: (typeof calls)[number] = await read(request);
    calls.push(call);
    if (latency) await sleep(latency);
    const fault = isDown ? BAD_GATEWAY : faults.shift();
    if (fault === 'lose') await act(call, request.headers);
    if (typeof fault === 'string') return response.destroy();

    const { status, body, headers }: Answer = fault ?? (await act(call, request.headers));
    call.status = status;
    const isJson = typeof body !== 'string';
    response.writeHead(status, { 'content-type': isJson ? 'application/json' : 'text/html', ...headers });
    response.end(isJson ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const gateway = startGateway(state, server, `ws://${address}`);

  return {
    env: {
      DISCORD_APPLICATION_ID: state.application.id,
      DISCORD_PUBLIC_KEY: state.application.verify_key,
      DISCORD_BOT_TOKEN: state.token,
      DISCORD_API_URL: `http://${address}${BASE}`,
    },
    client: (options: DiscordClientOptions) => createClient(state, options),
    gateway,
    /** Every REST request, in order. */
    calls,
    pings: state.pings,
    application: state.application,
    commands: () => state.commands,
    /** The bot token and every interaction token: none may be logged. */
    secrets: () => [state.token, ...state.interactions.keys()],
    signed: state.signed,
    /** Says what answers at the interactions endpoint. Discord tries it before taking it. */
    serveEndpoint(post: typeof state.endpoint) {
      state.endpoint = post;
    },
    closeDms: (userId: string) => state.closedDms.add(userId),
    openDms: (userId: string) => state.closedDms.delete(userId),
    deleteChannel: (id: string) => state.channels.delete(id),
    deleteMessages: () => state.messages.clear(),
    removeBot: (guildId: string) => state.guildsWithoutBot.add(guildId),
    failNext: (...next: Fault[]) => faults.push(...next),
    /** The next call is answered 429. */
    rateLimit: (seconds: number) =>
      faults.push({
        status: 429,
        body: { message: 'You are being rate limited.', retry_after: seconds, global: false },
        headers: { 'retry-after': String(Math.ceil(seconds)) },
      }),
    setDown(down: boolean) {
      isDown = down;
    },
    setLatency(milliseconds: number) {
      latency = milliseconds;
    },
    async close() {
      gateway.close();
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function read(request: IncomingMessage): Promise<Call> {
  const { method = '', url = '', headers } = request;
  const path = url.startsWith(`${BASE}/`) ? decodeURIComponent(url.slice(BASE.length)) : `(outside the API) ${url}`;
  const type = headers['content-type'] ?? '';
  const payload = new Response(await buffer(request), { headers: { 'content-type': type } });
  if (!type.startsWith('multipart/')) {
    return { method, path, body: type === 'application/json' ? await payload.json() : {} };
  }
  const form = await payload.formData();
  const upload = form.get('files[0]') as File;
  const file = { name: upload.name, bytes: new Uint8Array(await upload.arrayBuffer()) };
  return { method, path, body: JSON.parse(String(form.get('payload_json'))), file };
}
