import { lookup } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import type { webhooks } from '../../db/schema/alerts.ts';
import { SECOND } from '../../lib/time.ts';
import { literalAddress, type Rule } from './address.ts';

export type Outcome = NonNullable<(typeof webhooks.$inferSelect)['outcome']>;

export interface Post {
  url: URL;
  headers: Record<string, string>;
  body: string;
}

/** From the name's look-up to the answer's status. */
const TIMEOUT = 5 * SECOND;
const MOST_HEADER_BYTES = 16 * 1024;

class Forbidden extends Error {}

/** One POST on a connection of its own. It follows no redirect and reads none of the answer's body. */
export function post({ url, headers, body }: Post, rule: Rule, timeout: number = TIMEOUT): Promise<Outcome> {
  const allows = (address: string): boolean => rule(url.protocol, address);
  // Node connects to a literal address without a look-up.
  const literal = literalAddress(url);
  if (literal && !allows(literal)) return Promise.resolve({ failure: 'forbidden' });

  return new Promise((resolve) => {
    const signal = AbortSignal.timeout(timeout);
    const request = (url.protocol === 'https:' ? https : http).request(url, {
      method: 'POST',
      headers: { ...headers, 'content-length': Buffer.byteLength(body) },
      agent: false,
      lookup: guardedLookup(allows),
      maxHeaderSize: MOST_HEADER_BYTES,
      signal,
    });
    request.on('response', ({ statusCode = 0 }) => {
      resolve({ status: statusCode });
      request.destroy();
    });
    request.on('error', (error) => {
      if (error instanceof Forbidden) resolve({ failure: 'forbidden' });
      else resolve({ failure: signal.aborted ? 'timeout' : 'unreachable' });
    });
    // An answer of 101 ends the request with neither a response nor an error.
    request.on('close', () => resolve({ failure: 'unreachable' }));
    request.end(body);
  });
}

/** The socket connects only to what this gives it, so a name cannot change between the check and the connection. */
const guardedLookup =
  (allows: (address: string) => boolean): LookupFunction =>
  (hostname, options, callback) =>
    lookup(hostname, { ...options, all: true }, (error, found) => {
      if (error) return callback(error, []);
      const allowed = found.filter(({ address }) => allows(address));
      const [first] = allowed;
      if (!first) return callback(new Forbidden(), []);
      return options.all ? callback(null, allowed) : callback(null, first.address, first.family);
    });
