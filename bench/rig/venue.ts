import Big from 'big.js';
import { info } from '../../test/fakes/hyperliquid/info.ts';
import { creditPerps } from '../../test/fakes/hyperliquid/margin.ts';
import { createState, newUser } from '../../test/fakes/hyperliquid/state.ts';
import { serveJson } from './http.ts';

const EVERYONE = `0x${'1'.repeat(40)}`;

/**
 * Hyperliquid at almost no cost. Reads get the strict fake's answers, worked out once, for one funded account with a
 * BTC position. Every order fills, and its signature is left for the tests to check.
 */
export async function startVenue(delay = 0) {
  const state = createState(Date.now, 'testnet');
  const user = newUser(EVERYONE);
  const [btc] = state.listings;
  creditPerps(user, Big(100_000));
  user.positions.set(btc, { szi: Big('0.01'), entryPx: btc.mark });
  state.users.set(EVERYONE, user);

  const answers = new Map<string, string>();
  const seen = {
    /** When each read arrived, in `performance.now()` time. */
    reads: [] as number[],
    orders: 0,
    clientIds: new Set<string>(),
    lastOrderAt: 0,
    onOrder: () => {},
  };

  function answerRead(query) {
    seen.reads.push(performance.now());
    const key = `${query.type} ${query.coin ?? query.req?.coin}`;
    if (!answers.has(key))
      answers.set(key, JSON.stringify(info(state, query.user ? { ...query, user: EVERYONE } : query)));
    return answers.get(key);
  }

  function fill({ action }) {
    seen.lastOrderAt = performance.now();
    seen.onOrder();
    const [{ c: clientId, s: totalSz }] = action.orders;
    seen.clientIds.add(clientId);
    const filled = { oid: ++seen.orders, totalSz, avgPx: btc.mark.toFixed() };
    return JSON.stringify({ status: 'ok', response: { type: 'order', data: { statuses: [{ filled }] } } });
  }

  const server = await serveJson((path, body) => (path === '/exchange' ? fill(body) : answerRead(body)), delay);
  return Object.assign(seen, server);
}
