import type { Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { type WebSocket, WebSocketServer } from 'ws';
import type { State } from './state.ts';

const OP = { dispatch: 0, heartbeat: 1, identify: 2, resume: 6, hello: 10, heartbeatAck: 11 };

export function startGateway(state: State, server: Server, url: string) {
  const sockets = new WebSocketServer({ server });
  let session: WebSocket | undefined;
  let sequence = 0;
  const dispatch = (t: string, d: unknown) => session?.send(JSON.stringify({ op: OP.dispatch, t, s: ++sequence, d }));

  sockets.on('connection', (socket) => {
    socket.send(JSON.stringify({ op: OP.hello, d: { heartbeat_interval: 41_250 } }));
    socket.on('close', () => {
      if (session === socket) session = undefined;
    });
    socket.on('message', (data) => {
      const { op, d } = JSON.parse(String(data));
      if (op === OP.heartbeat) return socket.send(JSON.stringify({ op: OP.heartbeatAck }));
      if (op !== OP.identify && op !== OP.resume) return;
      if (d.token !== state.token) return socket.close(4004, 'Authentication failed.');
      session = socket;
      if (op === OP.resume) return dispatch('RESUMED', {});
      const { id, name } = state.application;
      dispatch('READY', {
        v: 10,
        user: { id, username: name, discriminator: '0', bot: true },
        application: { id, flags: 0 },
        guilds: [],
        session_id: state.nextId(),
        resume_gateway_url: url,
      });
    });
  });

  return {
    info: {
      url,
      shards: 1,
      session_start_limit: { total: 1000, remaining: 1000, reset_after: 86_400_000, max_concurrency: 1 },
    },
    connected: () => session !== undefined,
    /** Closes the connection with a code that lets the bot resume. */
    drop() {
      session?.close(4000, 'Unknown error');
      session = undefined;
    },
    /** A client's `post` for a bot on the gateway: 202 once it has responded, 504 if it does not in time. */
    async post(request: Request) {
      const payload = await request.json();
      if (!session || state.application.interactions_endpoint_url) return new Response(null, { status: 504 });
      dispatch('INTERACTION_CREATE', payload);
      for (let waited = 0; waited < 3000; waited += 10) {
        if (state.interactions.get(payload.token)?.response) return new Response(null, { status: 202 });
        await sleep(10);
      }
      return new Response(null, { status: 504 });
    },
    close() {
      for (const socket of sockets.clients) socket.terminate();
      sockets.close();
    },
  };
}
