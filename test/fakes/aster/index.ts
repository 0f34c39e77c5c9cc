import { type Hex, recoverTypedDataAddress, zeroAddress } from 'viem';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import { SIGNED } from './account.ts';
import { PUBLIC } from './market.ts';
import { type Agent, createState, type Query, Refusal, refuse, type State, toText } from './state.ts';

export type FakeAster = Awaited<ReturnType<typeof startFakeAster>>;

const failure = (code: number, msg: string): Reply => ({ status: 400, json: { code, msg } });

async function authenticate(state: State, text: string, query: Query) {
  const [msg, signature] = text.split('&signature=');
  const signer = await recoverTypedDataAddress({
    domain: { name: 'AsterSignTransaction', version: '1', chainId: state.chainId, verifyingContract: zeroAddress },
    types: { Message: [{ name: 'msg', type: 'string' }] },
    primaryType: 'Message',
    message: { msg },
    signature: signature as Hex,
  }).then(
    (address) => address.toLowerCase(),
    () => '',
  );
  if (signer !== query.signer?.toLowerCase()) refuse(-1000, 'Signature check failed');
  const agent = state.agents.get(signer);
  if (!agent || agent.owner !== query.user?.toLowerCase() || agent.expired <= state.clock())
    refuse(-1000, 'No agent found');

  const nonce = Number(query.nonce);
  const kept = state.nonces.get(signer) ?? [];
  const isFresh = Math.abs(nonce / 1000 - state.clock()) <= 60_000;
  if (!isFresh || kept.includes(nonce) || (kept.length === 100 && nonce < kept[0])) refuse(-4225, 'Nonce Expired');
  state.nonces.set(signer, [...kept, nonce].sort((a, b) => a - b).slice(-100));
  return { signer, agent };
}

async function answer(state: State, { method, path: target, headers, body }: FakeRequest) {
  const [path, search = ''] = target.replace(/^\/fapi\/v3\//, '').split('?');
  const text = method === 'GET' ? search : body;
  const query = Object.fromEntries(new URLSearchParams(text));
  if (method === 'GET' && PUBLIC[path]) return PUBLIC[path](state, query);
  if (method !== 'GET' && headers['content-type'] !== 'application/x-www-form-urlencoded') {
    refuse(-1102, "Mandatory parameter 'nonce' was not sent.");
  }

  const { signer, agent } = await authenticate(state, text, query);
  if (method === 'GET' && path === 'agent') {
    return [...state.agents]
      .filter(([, { owner }]) => owner === agent.owner)
      .map(([agentAddress, { owner: _, ...flags }]) => ({ agentAddress, ...flags }));
  }
  const account =
    state.exchange.accounts.get(agent.owner) ?? refuse(-5050, 'This function can only be used after deposit');
  if (method !== 'GET' && !agent.canPerpTrade) refuse(-2015, 'Invalid API-key, IP, or permissions for action.');
  const handler = SIGNED[`${method} ${path}`] ?? refuse(-1020, 'This operation is not supported.');
  return handler({ state, account, signer }, query);
}

/** Aster's futures API, version 3. */
export async function startFakeAster(options: FakeOptions = {}) {
  const state = createState(options);
  let barred = false;
  const server = await startFakeServer({
    isWrite: ({ method }) => method !== 'GET',
    notFound: ({ path }) => (path.includes('/order?') ? failure(-2013, 'Order does not exist.') : undefined),
    async handle(request) {
      // Aster documents no answer for a barred region, and its 403 is the firewall. This is HTTP's own.
      if (barred) return { status: 451, text: 'Unavailable For Legal Reasons' };
      try {
        return { text: toText(await answer(state, request)) };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return failure(error.code, error.message);
      }
    },
  });

  return {
    ...server,
    ...state.exchange.controls,
    state,
    blockRegion(blocked = true) {
      barred = blocked;
    },
    heal() {
      barred = false;
      return server.heal();
    },
    /** Adds or changes an API wallet, as its owner would on the venue's site. */
    approve(owner: string, address: string, flags: Partial<Agent> = {}) {
      const usual = { expired: state.clock() + 30 * 86_400_000, canPerpTrade: true, canWithdraw: false };
      state.agents.set(address.toLowerCase(), { owner: owner.toLowerCase(), ...usual, ...flags });
    },
    revoke: (signer: string) => void state.agents.delete(signer.toLowerCase()),
  };
}
