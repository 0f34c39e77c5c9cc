import { getStarkKey, utils } from '@scure/starknet';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import { logIn, onboarding, sessionOf } from './auth.ts';
import { readPrivate, readPublic } from './read.ts';
import { createState, Refusal, refuse } from './state.ts';
import { cancelOrder, placeOrder, setLeverage } from './trade.ts';

export type FakeParadex = Awaited<ReturnType<typeof startFakeParadex>>;

/** The Paradex address of a wallet, which is longer than the wallet's own. */
export const accountOf = ({ address }: { address: string }) => `0x7${address.slice(2).toLowerCase().padEnd(62, 'a')}`;

function newKey() {
  const secret = `0x${BigInt(`0x${Buffer.from(utils.randomPrivateKey()).toString('hex')}`).toString(16)}`;
  return { secret, publicKey: getStarkKey(secret) };
}

export async function startFakeParadex(options: FakeOptions = {}) {
  const state = createState(options);

  function route(request: FakeRequest): Reply {
    const { pathname, searchParams: query } = new URL(request.path, 'http://fake');
    const path = /^\/v1(\/.*)$/.exec(pathname)?.[1] ?? refuse('NOT_FOUND', 404);
    const [, area, second, third] = path.split('/');
    if (request.method === 'GET') {
      const open = path === '/onboarding' ? onboarding(state, query) : readPublic(state, path, query);
      return { json: open ?? readPrivate(state, sessionOf(state, request), path, query) };
    }
    if (area === 'auth') return { json: logIn(state, request, second) };

    const session = sessionOf(state, request);
    if (request.method === 'DELETE' && area === 'orders') {
      cancelOrder(state, session, second);
      return { status: 204, text: '' };
    }
    if (path === '/orders') return { status: 201, json: placeOrder(state, session, JSON.parse(request.body)) };
    if (second === 'margin') return { json: setLeverage(state, session, third, JSON.parse(request.body)) };
    return refuse('NOT_FOUND', 404);
  }

  const server = await startFakeServer({
    isWrite: ({ method, path }) => method !== 'GET' && !path.startsWith('/v1/auth'),
    notFound: ({ path }) => (/^\/v1\/(orders|fills)/.test(path) ? { json: { next: null, results: [] } } : undefined),
    handle(request) {
      try {
        return route(request);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { status: error.status, json: { error: error.code, message: error.message, data: null } };
      }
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
    /** As the web app does: makes the key, and shows its private half. */
    addSubkey(owner: string) {
      const { secret, publicKey } = newKey();
      state.subkeys.set(publicKey, owner);
      return secret;
    },
    exportMainKey(owner: string) {
      const { secret, publicKey } = newKey();
      state.mainKeys.set(owner, publicKey);
      return secret;
    },
    revoke: (signer: string) => void state.subkeys.delete(signer),
  };
}
