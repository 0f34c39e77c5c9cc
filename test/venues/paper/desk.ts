import { randomId } from '../../../src/lib/random.ts';
import type { Market } from '../../../src/venues/market.ts';
import { createPaper } from '../../../src/venues/paper/index.ts';

const RULES = {
  quote: 'USDC',
  lot: '0.01',
  tick: '0.1',
  minValue: '10',
  takerFee: '0.001',
  makerFee: '0.0002',
  wire: {},
};
const perp = (id, maxLeverage): Market => ({ ...RULES, id, symbol: id, base: id, kind: 'perp', maxLeverage });
export const SOL = perp('SOL', 20);
export const DOT = perp('DOT', 3);
export const SPOT: Market = { ...RULES, id: '@1', symbol: 'SOL/USDC', base: 'SOL', kind: 'spot' };
export const FOREIGN: Market = { ...SPOT, id: '@2', symbol: 'SOL/USDH', quote: 'USDH' };
const MARKETS = [SOL, DOT, SPOT, FOREIGN];

/** Keeps JSON text, as the database does. */
export function memoryLedger() {
  const rows = new Map();
  const read = (owner) => (rows.has(owner) ? JSON.parse(rows.get(owner).text) : undefined);
  return {
    read: async (owner) => read(owner),
    async update(owner, change) {
      const { next, watched, result } = change(read(owner));
      rows.set(owner, { text: JSON.stringify(next), watched });
      return result;
    },
    async *watched() {
      for (const [owner, { watched }] of rows) if (watched) yield { owner, document: read(owner) };
    },
  };
}

/** A paper venue over a market that the test moves. Every price starts at 100, with no spread and ample depth. */
export function createDesk(ledger) {
  const world = { now: Date.UTC(2026, 0, 5, 12, 10), funding: '0', prices: new Map(), books: new Map() };
  const move = (market, price, book = { bids: [[price, 1e6]], asks: [[price, 1e6]] }) => {
    const levels = (side) => side.map(([at, size]) => ({ price: String(at), size: String(size) }));
    world.prices.set(market.id, String(price));
    world.books.set(market.id, { bids: levels(book.bids), asks: levels(book.asks) });
  };
  for (const market of MARKETS) move(market, 100);

  const source = {
    markets: async () => MARKETS,
    book: async (market) => world.books.get(market.id),
    prices: async (markets) =>
      markets
        .filter(({ id }) => world.prices.has(id))
        .map(({ id }) => ({ marketId: id, price: world.prices.get(id), hourlyFunding: world.funding })),
  };
  const venue = createPaper({ source, ledger, clock: () => world.now, markets: source.markets, madeUpPrices: true });

  function trader() {
    const access = { owner: `telegram:${randomId()}`, signer: '', secret: '', profile: {} };
    const sign = async (action) => {
      const stamp = { clientId: randomId(), nonce: world.now, now: world.now };
      return { ...(await venue.sign(action, access, stamp)), action, clientId: stamp.clientId, signedAt: world.now };
    };
    const act = async (action) => venue.send(await sign(action), access);
    return {
      access,
      sign,
      act,
      buy: (size, price, more = {}) => act(order('buy', size, price, more)),
      sell: (size, price, more = {}) => act(order('sell', size, price, more)),
      trigger: (kind, side, size, at, worst, market = SOL) =>
        act({ type: 'trigger', market, kind, side, size: `${size}`, triggerPrice: `${at}`, price: `${worst}` }),
      leverage: (leverage, market = SOL) => act({ type: 'leverage', market, leverage }),
      account: () => venue.account(access),
      orders: () => venue.openOrders(access),
      fills: () => venue.fills(access, 0),
      transfers: () => venue.transfers(access, 0),
    };
  }

  const tickAt = (price, market = SOL, book = undefined) => {
    move(market, price, book);
    return venue.simulation.advance();
  };
  return { world, source, venue, move, tickAt, trader, ...trader() };
}

export const order = (side, size, price, more = {}) => ({
  type: 'order',
  market: SOL,
  side,
  size: String(size),
  price: String(price),
  timeInForce: 'ioc',
  reduceOnly: false,
  ...more,
});
