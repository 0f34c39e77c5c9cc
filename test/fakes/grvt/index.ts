import { randomUUID } from 'node:crypto';
import { isLive } from '../exchange/index.ts';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import { READS, WRITES } from './account.ts';
import { PUBLIC } from './market.ts';
import { createState, type Key, Refusal, refuse, type State } from './state.ts';

export type FakeGrvt = Awaited<ReturnType<typeof startFakeGrvt>>;

const nameOf = ({ path }: FakeRequest) => path.replace(/^\/full\/v1\//, '');
const failure = (code: number, message: string, status: number): Reply => ({ status, json: { code, message, status } });
const unauthenticated = () => refuse(1000, 'You need to authenticate prior to using this functionality', 401);

/** No source shows a failed login. The fake answers one as it does any call without a session. */
function logIn(state: State, apiKey: string): Reply {
  const key = state.keys.get(apiKey) ?? unauthenticated();
  if (key.barsOurIp) refuse(1008, 'Your IP has not been whitelisted for access', 401);
  const [cookie, accountId] = [`gravity=${randomUUID()}`, randomUUID()];
  state.sessions.set(cookie, { apiKey, accountId, until: state.clock() + 3_600_000 });
  return {
    headers: { 'set-cookie': `${cookie}; Path=/; Max-Age=3600; HttpOnly`, 'x-grvt-account-id': accountId },
    json: { status: 'success', location: '' },
  };
}

function keyOf(state: State, { headers }: FakeRequest): Key {
  const session = state.sessions.get(String(headers.cookie));
  const isValid = session && session.until > state.clock() && session.accountId === headers['x-grvt-account-id'];
  return (isValid && state.keys.get(session.apiKey)) || unauthenticated();
}

async function answer(state: State, request: FakeRequest): Promise<Reply> {
  if (request.method !== 'POST' || request.headers['content-type'] !== 'application/json')
    return { status: 405, text: '' };
  const [name, query] = [nameOf(request), JSON.parse(request.body)];
  if (name === '/auth/api_key/login') return logIn(state, query.api_key);
  if (PUBLIC[name]) return { json: PUBLIC[name](state, query) };
  const handler = READS[name] ?? WRITES[name];
  if (!handler) return { status: 404, text: '' };

  const key = keyOf(state, request);
  if ((query.order ?? query).sub_account_id !== key.subAccountId)
    refuse(1001, 'You are not authorized to access this functionality', 403);
  const account = state.exchange.accountOf(key.subAccountId);
  for (const order of account.orders) {
    if (isLive(order) && Number(order.extra?.expiresAt) <= state.clock()) order.status = 'cancelled';
  }
  return { json: await handler({ state, account, key }, query) };
}

/** GRVT's three hosts in one. An account's `owner` is its sub-account id. */
export async function startFakeGrvt(options: FakeOptions = {}) {
  const state = createState(options);
  const server = await startFakeServer({
    isWrite: (request) => nameOf(request) in WRITES,
    notFound: (request) => (nameOf(request) === 'order' ? failure(1004, 'Data Not Found', 404) : undefined),
    handle: (request) =>
      answer(state, request).catch((error) => {
        if (!(error instanceof Refusal)) throw error;
        return failure(error.code, error.message, error.status);
      }),
  });

  return {
    ...server,
    ...state.exchange.controls,
    state,
    /** Makes an API key, as its owner would on the venue's site. */
    createKey(subAccountId: string, signer: string, flags: Partial<Key> = {}) {
      const apiKey = randomUUID().replaceAll('-', '').slice(0, 27);
      state.keys.set(apiKey, {
        subAccountId,
        signer: signer.toLowerCase(),
        canTrade: true,
        barsOurIp: false,
        ...flags,
      });
      return apiKey;
    },
    revoke(signer: string) {
      for (const [apiKey, key] of state.keys) if (key.signer === signer.toLowerCase()) state.keys.delete(apiKey);
    },
  };
}
