import { randomUUID } from 'node:crypto';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import * as venue from './state.ts';
import { Answer, atoms, PAIRS, rateOf, refuse, type State, TOKENS, token } from './state.ts';
import { cancel, cancelAll, match, place, quote, swap } from './trade.ts';

const WRITES = /^\/api\/v1\/(orders|swap$)/;

function marketOf(symbol: string) {
  const [base, quoted] = symbol.split('/').map(token);
  return {
    ...{ symbol, base_symbol: base.symbol, quote_symbol: quoted.symbol },
    ...{ base_address: base.address, quote_address: quoted.address },
    ...{ base_decimals: base.decimals, quote_decimals: quoted.decimals },
    ...{ tick_precision: 6, quantity_precision: 2, price_step: '0.000001', amount_step: '0.01' },
    ...{ min_ask_amount: base.min_trade_amount, min_bid_quote_amount: quoted.min_trade_amount },
  };
}

async function createKey(state: State, { owner_address: owner, action, timestamp, signature, ...extra }) {
  if (action !== 'create' || Object.keys(extra).length > 0) refuse(422, 'Bad request');
  if (Math.abs(timestamp - state.seconds()) > 300) refuse(400, 'Stale timestamp');
  await venue.requireSigner(owner, 'ManageApiKey', { owner, action, timestamp }, signature);
  const json = { api_key: `sera_${randomUUID()}`, api_secret: randomUUID() };
  state.keys.set(`${json.api_key}:${json.api_secret}`, owner.toLowerCase());
  return { json };
}

function open(state: State, route: string, query, body): Reply | Promise<Reply> | undefined {
  switch (route) {
    case 'GET /health':
      return { json: state.health };
    case 'GET /system/time':
      return { json: { timestamp: state.seconds() } };
    case 'GET /config':
      return { json: { chain_id: venue.CHAIN_ID, sera_address: venue.SERA, sor_address: venue.ROUTER } };
    case 'GET /tokens':
      return { json: { tokens: TOKENS } };
    case 'GET /markets':
      return { json: { markets: PAIRS.map(marketOf) } };
    case 'GET /fx/rate':
      if (!state.perDollar[query.base] || !state.perDollar[query.quote]) refuse(404, 'Unknown currency');
      return { json: { rate: rateOf(state, query.base, query.quote).toFixed(), rate_24h_ago: null } };
    case 'POST /api-keys':
      return createKey(state, body);
    case 'POST /orders':
      return place(state, body);
    case 'POST /orders/cancel':
      return cancel(state, body);
    case 'POST /swap/quote':
      return quote(state, body);
    case 'POST /swap':
      return swap(state, body);
  }
}

function keyed(state: State, route: string, query, bearer: string): Reply {
  const owner = state.keys.get(bearer) ?? refuse(401, 'Invalid API key');
  const mine = (rows) => rows.filter(({ own }) => own.owner === owner);
  const page = (rows) =>
    rows.slice(Number(query.offset ?? 0), Number(query.offset ?? 0) + Number(query.limit ?? 50)).map(shown);
  const shown = ({ own: _, ...row }) => row;

  if (route === 'POST /api-keys/self-revoke') return { json: { ok: state.keys.delete(bearer) } };
  if (route.startsWith('GET /orders/')) {
    return {
      json: shown(mine(state.orders).find(({ trade_id }) => route.endsWith(trade_id)) ?? refuse(404, 'Not found')),
    };
  }
  if (query.owner_address !== owner) refuse(403, 'Wrong owner');
  if (query.limit > 500) refuse(422, 'Bad limit');
  if (route === 'DELETE /orders/cancel-all') return cancelAll(state, owner);
  if (route === 'GET /fills') return { json: { items: page(mine(state.fills)) } };
  if (route === 'GET /orders') {
    const wanted = ({ status, own }) => (query.status ?? status) === status && (query.type ?? own.type) === own.type;
    return { json: { trades: page(mine(state.orders).filter(wanted)) } };
  }
  if (route !== 'GET /balances') refuse(404, 'Not found');
  const balances = TOKENS.map(({ symbol, decimals }) => {
    const { wallet, available, frozen } = state.purse(owner, symbol);
    return {
      symbol,
      decimals,
      wallet_balance: `${wallet}`,
      vault_available: `${available}`,
      vault_frozen: `${frozen}`,
    };
  });
  return { json: { balances } };
}

/** Sera's REST API on Sepolia. It has no book: an order fills when the reference rate reaches it. */
export async function startFakeSera({ clock = Date.now }: FakeOptions = {}) {
  const state = venue.createState(clock);

  async function handle({ method, path, headers, body }: FakeRequest): Promise<Reply> {
    const url = new URL(path, 'http://sera');
    const route = `${method} ${url.pathname.replace('/api/v1', '')}`;
    const query = Object.fromEntries(url.searchParams);
    try {
      const reply = await open(state, route, query, body && JSON.parse(body));
      return reply ?? keyed(state, route, query, headers.authorization?.replace('Bearer ', ''));
    } catch (error) {
      if (error instanceof Answer) return error.reply;
      throw error;
    }
  }

  const server = await startFakeServer({
    handle,
    isWrite: ({ method, path }) => method !== 'GET' && WRITES.test(path),
    notFound: ({ path }) => (path.includes('/orders/') ? { status: 404, json: { detail: 'Not found' } } : undefined),
  });

  function give(owner: string, amount: string, symbol: string, where: 'wallet' | 'available' = 'available') {
    state.purse(owner, symbol)[where] += atoms(amount, symbol);
  }

  return {
    ...server,
    state,
    executed: state.executed,
    give,
    fund: (owner: string, dollars = '10000') => give(owner, dollars, 'USDC'),
    /** Sets how much of a currency a dollar buys, and fills the orders that this reaches. */
    setRate(currency: string, perDollar: string) {
      state.perDollar[currency] = perDollar;
      match(state);
    },
    revoke(signer: string) {
      for (const bearer of state.keys.keys()) if (bearer.startsWith(`${signer}:`)) state.keys.delete(bearer);
    },
  };
}
