import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

export interface FakeRequest {
  method: string;
  /** With its query. */
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
}

/** `json` is serialised, and `text` is sent as it is. */
export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  json?: unknown;
  text?: string | Buffer;
}

/** What a venue's fake tells the server about its protocol. */
export interface Protocol {
  handle(request: FakeRequest): Reply | Promise<Reply>;
  /** A signed action, as opposed to a read. */
  isWrite(request: FakeRequest): boolean;
  /** The venue's "no such order", if the request is a look-up. */
  notFound(request: FakeRequest): Reply | undefined;
}

export const FAILURES = ['reset', '502', 'hang', 'garbage'] as const;
export type Failure = (typeof FAILURES)[number];

export interface FakeServer {
  url: string;
  close(): Promise<void>;
  /** Every request that arrived, oldest first. */
  requests: (FakeRequest & { write: boolean })[];
  /** The next write is run (`taken`) or dropped, and then its answer fails. Calls queue up, one for each write. */
  failNextWrite(fault: { taken: boolean; failure: Failure }): void;
  /** The next write is not run, and gets this answer. */
  answerNextWrite(reply: Reply): void;
  /** Stops the next write after it has run (`taken`) or before. Unless `taken`, it runs on release, however late. */
  holdNextWrite(options?: { taken?: boolean }): { arrived: Promise<void>; release(): void };
  /** Resolves once the next write has been dealt with. */
  nextWrite(): Promise<void>;
  /** The next look-ups say "not found", whatever the truth. */
  hideLookUps(count: number): void;
  /** `refuse` closes the port, so nothing is sent. A failure meets every request, and none is run. */
  setDown(how: Failure | 'refuse' | false): Promise<void>;
  /** Answers every request as an edge that bars the caller's country does. */
  blockRegion(blocked?: boolean): void;
  /** Ends every fault, queued or lasting. */
  heal(): Promise<void>;
}

type Interception = (run: () => Promise<Reply>) => Promise<Reply | Failure>;

const BLOCKED: Reply = { status: 403, text: '<html><h1>403 ERROR</h1>Access from your country is blocked.</html>' };

/** A loopback server that speaks `protocol`, with the faults that any venue can have. */
export async function startFakeServer(protocol: Protocol): Promise<FakeServer> {
  const requests: FakeServer['requests'] = [];
  const interceptions: Interception[] = [];
  const watchers: (() => void)[] = [];
  let hidden = 0;
  let down: Failure | 'refuse' | false = false;
  let blocked = false;

  async function answer(request: FakeRequest): Promise<Reply | Failure> {
    const write = protocol.isWrite(request);
    requests.push({ ...request, write });
    if (blocked) return BLOCKED;
    if (down) return down === 'refuse' ? 'reset' : down;

    const run = async () => protocol.handle(request);
    if (write) {
      const reply = await (interceptions.shift()?.(run) ?? run());
      for (const notify of watchers.splice(0)) notify();
      return reply;
    }
    const notFound = hidden > 0 && protocol.notFound(request);
    if (!notFound) return run();
    hidden--;
    return notFound;
  }

  const server = createServer({ keepAliveTimeout: 120_000 }, async (incoming, response) => {
    const { method = 'GET', url: path = '/', headers } = incoming;
    try {
      respond(response, await answer({ method, path, headers, body: await text(incoming) }));
    } catch (error) {
      if (incoming.complete) console.error('The fake venue failed:', error);
      respond(response, { status: 500, text: String(error) });
    }
  });
  const listen = (port: number) => once(server.listen(port, '127.0.0.1'), 'listening');
  await listen(0);
  const { port } = server.address() as AddressInfo;

  async function close() {
    if (!server.listening) return;
    const closed = once(server.close(), 'close');
    server.closeAllConnections();
    await closed;
    // Lets clients see that their kept-alive connections have ended.
    await new Promise((resolve) => setTimeout(resolve, 20));
  }

  async function setDown(how: typeof down) {
    down = how;
    if (how === 'refuse') await close();
    else if (!server.listening) await listen(port);
  }

  return {
    url: `http://127.0.0.1:${port}`,
    close,
    requests,
    setDown,
    nextWrite: () => new Promise((resolve) => watchers.push(resolve)),
    failNextWrite({ taken, failure }) {
      interceptions.push(async (run) => {
        if (taken) await run();
        return failure;
      });
    },
    answerNextWrite(reply) {
      interceptions.push(async () => reply);
    },
    holdNextWrite({ taken = false } = {}) {
      const [arrival, release] = [signal(), signal()];
      interceptions.push(async (run) => {
        const reply = taken ? await run() : undefined;
        arrival.fire();
        await release.fired;
        return reply ?? run();
      });
      return { arrived: arrival.fired, release: release.fire };
    },
    hideLookUps(count) {
      hidden = count;
    },
    blockRegion(value = true) {
      blocked = value;
    },
    heal() {
      interceptions.length = 0;
      hidden = 0;
      blocked = false;
      return setDown(false);
    },
  };
}

function signal() {
  let fire = () => {};
  const fired = new Promise<void>((resolve) => {
    fire = resolve;
  });
  return { fired, fire };
}

function respond(response: ServerResponse, reply: Reply | Failure): void {
  if (reply === 'hang') return;
  if (reply === 'reset') response.socket?.resetAndDestroy();
  else if (reply === '502') respond(response, { status: 502, text: '<html>502 Bad Gateway</html>' });
  else if (reply === 'garbage') respond(response, { text: '{"status":"o\u0000<html>' });
  else {
    const type = reply.text === undefined ? 'application/json' : 'text/plain';
    response.writeHead(reply.status ?? 200, { 'content-type': type, ...reply.headers });
    response.end(reply.text ?? JSON.stringify(reply.json));
  }
}
