import { type FakeRequest, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import { addKey, listKeys, revokeKey } from './keys.ts';
import { readAccount, readMarket } from './read.ts';
import { chargeSpotFees, createState, Refusal, refuse } from './state.ts';
import { trade } from './trade.ts';

export type FakeSodex = Awaited<ReturnType<typeof startFakeSodex>>;

/** SoDEX's gateway and its two engines. Wording that no source records is made up in the venue's manner. */
export async function startFakeSodex(options: FakeOptions = {}) {
  const state = createState(options);
  const { spot, perps } = state.engines;
  const engineOf = (market: string) => (market.includes('/') ? spot : perps).controls;

  function route(request: FakeRequest) {
    const { pathname, searchParams } = new URL(request.path, 'http://fake');
    const [engine, area, ...rest] = pathname.replace(/^\/api\/v1\//, '').split('/');
    const { method } = request;
    if (engine === 'user' && rest[0] === 'api-keys') {
      if (method === 'GET') return listKeys(state, area.toLowerCase());
      return method === 'POST' ? addKey(state, request, area.toLowerCase()) : revokeKey(state, request, engine);
    }
    if (engine !== 'spot' && engine !== 'perps') refuse('route not found');
    if (area === 'trade') return trade(state, request, engine, rest.join('/'));
    if (method === 'DELETE' && rest[0] === 'api-keys') return revokeKey(state, request, engine);
    return (area === 'markets' ? readMarket : readAccount)(state, engine, rest, searchParams);
  }

  const server = await startFakeServer({
    isWrite: ({ method }) => method !== 'GET',
    notFound: ({ path }) => (/accounts.*(history|trades)/.test(path) ? { json: { code: 0, data: [] } } : undefined),
    async handle(request) {
      chargeSpotFees(state);
      try {
        return { json: { code: 0, timestamp: state.clock(), data: await route(request) } };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { json: { code: -1, timestamp: state.clock(), error: error.message } };
      }
    },
  });

  const calm = structuredClone(state.quirks);
  return {
    ...server,
    state,
    get executed() {
      return [...perps.controls.executed, ...spot.controls.executed];
    },
    heal() {
      Object.assign(state.quirks, structuredClone(calm));
      return server.heal();
    },
    fund(owner: string, dollars?: string) {
      if (!state.accountIds.has(owner.toLowerCase()))
        state.accountIds.set(owner.toLowerCase(), 5000 + state.accountIds.size);
      for (const { controls } of [spot, perps]) controls.fund(owner, dollars);
    },
    setPrice(base: string, price: string | number) {
      for (const { controls } of [spot, perps]) controls.setPrice(base, price);
    },
    setBook: (market: string, book) => engineOf(market).setBook(market, book),
    position(owner: string, market: string) {
      chargeSpotFees(state);
      return engineOf(market).position(owner, market);
    },
    revoke(signer: string) {
      for (const engine of ['spot', 'perps'] as const) {
        state.keys[engine] = state.keys[engine].filter(({ publicKey }) => publicKey !== signer.toLowerCase());
      }
    },
  };
}
