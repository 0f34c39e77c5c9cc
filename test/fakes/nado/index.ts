import { gzipSync } from 'node:zlib';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import { getArchive, queryArchive } from './archive.ts';
import { execute, setSigner } from './execute.ts';
import { queryGateway, queryTriggers } from './query.ts';
import { createState, NOBODY, Refusal } from './state.ts';

export type FakeNado = Awaited<ReturnType<typeof startFakeNado>>;

export const TESTNET = 763_373;

const NOT_FOUND: Reply = { status: 404, text: 'Not found' };
const failure = (error_code: number, error: string): Reply => ({ json: { status: 'failure', error_code, error } });

/** Nado's three hosts, each under its own name. Code 2999 stands for a refusal whose real code is not on record. */
export async function startFakeNado(options: FakeOptions = {}) {
  const state = createState(options);

  async function route(request: FakeRequest): Promise<Reply> {
    if (!request.headers['accept-encoding']?.includes('gzip')) {
      return { status: 403, json: { reason: 'Invalid compression headers', block: true } };
    }
    const { pathname, searchParams } = new URL(request.path, 'http://fake');
    const [, host, version, path] = /^\/(gateway|trigger|archive)\/(v[12])(.*)$/.exec(pathname) ?? [];
    const body = request.body && JSON.parse(request.body);
    if (host === 'archive') {
      const json = version === 'v2' ? getArchive(state, path, searchParams) : queryArchive(state, body);
      return json ? { json } : NOT_FOUND;
    }
    if (version !== 'v1' || !['/execute', '/query'].includes(path)) return NOT_FOUND;
    const query = host === 'trigger' ? queryTriggers : queryGateway;
    try {
      const data = await (path === '/execute' ? execute(state, host, body) : query(state, body));
      return { json: { status: 'success', data } };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return failure(error.code, error.message);
    }
  }

  const server = await startFakeServer({
    async handle(request) {
      const { status, json, text } = await route(request);
      if (status) return { status, json, text };
      const headers = { 'content-type': 'application/json', 'content-encoding': 'gzip' };
      return { headers, text: gzipSync(JSON.stringify(json)) };
    },
    isWrite: ({ path }) => path.endsWith('/execute'),
    notFound({ body }) {
      const query = JSON.parse(body || '{}');
      if (query.type === 'order') return failure(2020, 'Order not found.');
      return query.orders ? { json: { orders: [] } } : undefined;
    },
  });

  const calm = { ...state.quirks };
  return {
    ...server,
    ...state.exchange.controls,
    state,
    heal() {
      Object.assign(state.quirks, calm);
      return server.heal();
    },
    revoke(signer: string) {
      for (const [name, linked] of state.signers) if (linked === signer.toLowerCase()) setSigner(state, name, NOBODY);
    },
  };
}
