import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientOptions } from '../../support/client.ts';
import { accountMethods } from './account.ts';
import { createClient, groupId } from './client.ts';
import { decodeBody, Refusal } from './content.ts';
import { messageMethods } from './messages.ts';
import { BOT, createState, openRoom, wireChat, wireUser } from './state.ts';

const TOKEN = `${BOT.id}:AAFakeTokenForTestsOnly_0123456789-ab`;
const SECRET = '5f1c0de2a7b94c3e8d6f0a1b2c3d4e5f';

/** `reset` drops the connection; `gateway` is a proxy's 502, which is not JSON. */
type Outage = 'reset' | 'gateway';

/** A strict Bot API server on loopback, and the people who talk to the bot through it. */
export async function startTelegram({ clock = Date.now }: { clock?: () => number } = {}) {
  const state = createState(clock);
  const methods = { ...accountMethods(state), ...messageMethods(state) };
  const calls: { method: string; params; result?; error?: string }[] = [];
  const updates: object[] = [];
  const faults: { method: RegExp; refusal: Refusal }[] = [];
  let outage: Outage | undefined;
  let latency = 0;

  async function answer(request: IncomingMessage, body: Buffer, hungUp: AbortSignal) {
    const [, token, method = ''] = /^\/bot([^/]+)\/(\w+)$/.exec(request.url ?? '') ?? [];
    const { params, files } = decodeBody(request.headers['content-type'], body);
    const call: (typeof calls)[number] = { method, params };
    calls.push(call);
    try {
      if (token !== TOKEN) throw new Refusal(401, 'Unauthorized');
      if (!Object.hasOwn(methods, method)) throw new Refusal(404, 'Not Found: method not found');
      const fault = faults.findIndex((fault) => fault.method.test(method));
      if (fault >= 0) throw faults.splice(fault, 1)[0].refusal;
      call.result = await methods[method](params, files, hungUp);
      return { ok: true, result: call.result };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      call.error = error.message;
      return { ok: false, error_code: error.code, description: error.message, parameters: error.parameters };
    }
  }

  const server = createServer(async (request, response) => {
    const hungUp = new AbortController();
    response.on('close', () => hungUp.abort());
    const body = await buffer(request).catch(() => undefined);
    if (latency) await sleep(latency);
    if (!body || outage === 'reset') return response.destroy();
    if (outage) return response.writeHead(502).end('<html>502 Bad Gateway</html>');
    const result = await answer(request, body, hungUp.signal);
    response.writeHead(result.error_code ?? 200, { 'content-type': 'application/json' }).end(JSON.stringify(result));
  });
  // Closing an idle connection just as the client reuses it would fail a test at random.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const apiUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  const group = (id: string) => openRoom(state, groupId(id), 'supergroup');
  const failNext = (method: RegExp, code: number, description: string, parameters?: object) => {
    faults.push({ method, refusal: new Refusal(code, description, parameters) });
  };

  return {
    env: { TELEGRAM_BOT_TOKEN: TOKEN, TELEGRAM_WEBHOOK_SECRET: SECRET, TELEGRAM_API_URL: apiUrl },
    config: { token: TOKEN, webhookSecret: SECRET, apiUrl },
    bot: BOT,
    state,
    /** Every request that reached the API, and every update that a client made. */
    calls,
    updates,
    client: (options: ClientOptions) => createClient(state, SECRET, updates, options),

    /** A client's `post` for a bot that polls: the update waits for `getUpdates`. */
    async enqueue(request: Request) {
      const update = await request.json();
      state.pending.push(update);
      state.events.emit('update');
      return new Response();
    },

    block(userId: string, reason = 'bot was blocked by the user') {
      openRoom(state, Number(userId.replace('telegram:', '')), 'private').closed = reason;
    },
    kick(id: string) {
      group(id).closed = 'bot was kicked from the supergroup chat';
    },
    /** A channel with the bot as its admin. */
    openChannel(id: string, username?: string) {
      Object.assign(openRoom(state, groupId(id), 'channel'), { username }).admins.add(BOT.id);
    },
    /** Adds or removes the bot, and gives the update that says so for a client to deliver. */
    setPresent(id: string, by: string, present: boolean) {
      const room = group(id);
      room.closed = present ? undefined : 'bot was kicked from the supergroup chat';
      const states = [
        { status: 'left', user: BOT },
        { status: 'member', user: BOT },
      ];
      const [old_chat_member, new_chat_member] = present ? states : states.reverse();
      const [chat, from] = [wireChat(state, room.id), wireUser(Number(by))];
      return { my_chat_member: { chat, from, date: state.seconds(), old_chat_member, new_chat_member } };
    },
    removeMember: (id: string, userId: string) => group(id).gone.add(Number(userId)),
    deleteTopic: (id: string, topic: string) => group(id).topics.delete(Number(topic)),
    setAdmin(id: string, userId: string | number, admin = true) {
      group(id).admins[admin ? 'add' : 'delete'](Number(String(userId).replace('telegram:', '')));
    },
    /** Makes a group a supergroup with a new id, and gives the two service messages for a client to deliver. */
    upgrade(id: string, to: string) {
      const [old, next] = [group(id), group(to)];
      Object.assign(old, { type: 'group', movedTo: next.id });
      next.admins = old.admins;
      const notice = ({ id, type }, fields) => ({
        message: { message_id: state.nextId(), date: state.seconds(), chat: { id, type }, ...fields },
      });
      return [notice(old, { migrate_to_chat_id: next.id }), notice(next, { migrate_from_chat_id: old.id })];
    },

    failNext,
    /** The next message that is sent or edited gets a 429. */
    flood(seconds: number) {
      failNext(/^(send|edit)/, 429, `Too Many Requests: retry after ${seconds}`, { retry_after: seconds });
    },
    down(how: Outage = 'gateway') {
      outage = how;
      state.events.emit('update');
    },
    up() {
      outage = undefined;
    },
    setLatency(milliseconds: number) {
      latency = milliseconds;
    },

    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
