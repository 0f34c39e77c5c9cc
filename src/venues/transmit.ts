import http from 'node:http';
import https from 'node:https';
import { createGunzip } from 'node:zlib';
import { SECOND } from '../lib/time.ts';
import { NotSentError, UnknownError } from './errors.ts';

export interface HttpRequest {
  url: string;
  /** POST when there is a body, else GET. */
  method?: 'GET' | 'POST' | 'PUT' | 'DELETE';
  headers?: Record<string, string>;
  /** Sent byte for byte. The content type is JSON unless a header says otherwise. */
  body?: string;
  /** What the call costs of the venue's budget for a minute. */
  weight: number;
  /** It changes nothing, so it is tried once more if a kept-alive connection turns out to be dead. */
  repeatable?: boolean;
}

/** Any answer below 500 but a 429 or a redirect. Reading it is the adapter's job. */
export interface HttpResponse {
  status: number;
  headers: Record<string, string | string[] | undefined>;
  text: string;
}

const MAX_RESPONSE_BYTES = 16 * 1024 * 1024;

/** Idle connections are kept long enough to carry the order that follows a card. */
const POOL = { keepAlive: true, timeout: 45 * SECOND };
const agents = { http: new http.Agent(POOL), https: new https.Agent(POOL) };

/** One HTTP exchange. Unlike `fetch`, it can tell a connection that never opened from one that broke. */
export function transmit(request: HttpRequest, timeout: number): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    let outgoing: http.ClientRequest;
    try {
      outgoing = open(request);
    } catch (cause) {
      reject(new NotSentError('The request has an invalid address or header.', { cause }));
      return;
    }

    let connected = false;
    const fail = (message: string, cause?: unknown): void => {
      clearTimeout(timer);
      reject(new (connected ? UnknownError : NotSentError)(message, { cause }));
      outgoing.destroy();
    };
    const timer = setTimeout(() => {
      outgoing.off('error', retryIfStale);
      fail(`The venue did not answer within ${timeout} ms.`);
    }, timeout);
    const started = performance.now();
    const retryIfStale = (): void => {
      if (!request.repeatable || !outgoing.reusedSocket) return;
      resolve(transmit({ ...request, repeatable: false }, Math.ceil(timeout - (performance.now() - started))));
    };

    outgoing.on('socket', (socket) => {
      connected = outgoing.reusedSocket || !socket.connecting;
      // Over TLS no byte of the request leaves before the handshake is done.
      if (!connected)
        socket.once(outgoing.protocol === 'https:' ? 'secureConnect' : 'connect', () => (connected = true));
    });
    outgoing.on('error', retryIfStale);
    outgoing.on('error', (error: NodeJS.ErrnoException) =>
      fail(`The connection to the venue failed (${error.code ?? error.message}).`, error),
    );
    outgoing.on('response', (incoming) => {
      outgoing.off('error', retryIfStale);
      const chunks: Buffer[] = [];
      let size = 0;
      const body = incoming.headers['content-encoding'] === 'gzip' ? incoming.pipe(createGunzip()) : incoming;
      body.on('data', (chunk: Buffer) => {
        size += chunk.length;
        if (size > MAX_RESPONSE_BYTES) fail(`The venue's answer is over ${MAX_RESPONSE_BYTES} bytes.`);
        else chunks.push(chunk);
      });
      for (const stream of new Set([incoming, body])) {
        stream.on('error', (error: Error) => fail("The venue's answer broke off.", error));
      }
      body.on('end', () => {
        clearTimeout(timer);
        resolve({
          status: incoming.statusCode ?? 0,
          headers: incoming.headers,
          text: Buffer.concat(chunks).toString(),
        });
      });
    });
    outgoing.end(request.body);
  });
}

function open({ url, method, headers, body }: HttpRequest): http.ClientRequest {
  const address = new URL(url);
  const options = {
    method: method ?? (body === undefined ? 'GET' : 'POST'),
    headers: {
      'user-agent': 'outcry-bot',
      accept: 'application/json',
      ...(body !== undefined && { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) }),
      ...headers,
    },
  };
  return address.protocol === 'https:'
    ? https.request(address, { ...options, agent: agents.https })
    : http.request(address, { ...options, agent: agents.http });
}
