import { randomBytes } from 'node:crypto';
import Big from 'big.js';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions, FakeVenue } from '../venue.ts';
import { authenticate, read } from './reads.ts';
import { tradeRow } from './rows.ts';
import { createState, type Holder, NO_KEY, Refusal, refuseUnless } from './state.ts';
import { sendTx } from './transactions.ts';

export interface FakeLighter extends FakeVenue {
  /** A wallet's main account, opened if it is new. */
  holderOf(owner: string): Holder;
  /** A funded sub-account. The other controls know it by its `name`. */
  addSubAccount(owner: string): Holder;
  issueReadOnlyToken(owner: string, expiresAt: number): string;
  revokeReadOnlyToken(token: string): void;
  /** Accepted transactions stay queued until the function that this returns is called. */
  holdQueue(): () => void;
  /** Puts a stranger's order on the tape, as one row for each size. */
  printOrder(market: string, side: 'buy' | 'sell', sizes: string[], liquidation?: boolean): void;
}

/** Order indexes are bare integers, however large. */
const toJson = (body: object) =>
  JSON.stringify(body, (_, value) => (typeof value === 'bigint' ? `bare:${value}` : value)).replace(
    /"bare:(\d+)"/g,
    '$1',
  );

const routeOf = ({ path }: FakeRequest) => /^\/api\/v1\/([^?]+)/.exec(path)?.[1] ?? '';

const NOT_FOUND: Record<string, Reply> = {
  tx: { status: 400, json: { code: 21500, message: 'transaction not found' } },
  accountOrders: { json: { code: 200, orders: [] } },
  accountInactiveOrders: { json: { code: 200, orders: [] } },
};

/** Lists the perps ETH at 3,500, BTC at 97,450, 1000PEPE at 0.012 and LTC at 60. */
export async function startFakeLighter({
  clock = Date.now,
  network = 'testnet',
}: FakeOptions = {}): Promise<FakeLighter> {
  const state = createState(clock, network);
  const { exchange, holders } = state;
  let barred = false;

  function answer(request: FakeRequest) {
    const { method, path, headers, body } = request;
    const caller = headers.authorization ? authenticate(state, headers.authorization) : undefined;
    if (method === 'GET') return read(state, routeOf(request), new URLSearchParams(path.split('?')[1]), caller);
    refuseUnless(!barred, 20558, 'restricted jurisdiction');
    refuseUnless(headers['content-type'] === 'application/x-www-form-urlencoded', 20001, 'invalid param');
    return routeOf(request) === 'sendTx' ? sendTx(state, new URLSearchParams(body)) : undefined;
  }

  const server = await startFakeServer({
    isWrite: (request) => routeOf(request) === 'sendTx',
    notFound: (request) => NOT_FOUND[routeOf(request)],
    async handle(request) {
      try {
        const body = await answer(request);
        return body ? { text: toJson({ code: 200, ...body }) } : { status: 404, text: '404 page not found' };
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return { status: 400, json: { code: error.code, message: error.message } };
      }
    },
  });

  function open(address: string, name: string, firstIndex: number): Holder {
    holders.push({ index: firstIndex + holders.length, address, name, slots: new Map(), isolated: new Set() });
    return holders.at(-1);
  }
  const holderOf = (owner: string) =>
    holders.find(({ name }) => name === owner.toLowerCase()) ?? open(owner.toLowerCase(), owner.toLowerCase(), 715_001);

  return {
    ...server,
    ...exchange.controls,
    holderOf,
    blockRegion(blocked = true) {
      barred = blocked;
    },
    heal() {
      barred = false;
      return server.heal();
    },
    fund: (owner, dollars) => exchange.controls.fund(holderOf(owner).name, dollars),
    revoke(signer) {
      for (const slot of holders.flatMap(({ slots }) => [...slots.values()]))
        if (slot.key === signer) slot.key = NO_KEY;
    },
    addSubAccount(owner) {
      const { address } = holderOf(owner);
      const holder = open(address, `${address}/${holders.length}`, 2 ** 47);
      exchange.controls.fund(holder.name);
      return holder;
    },
    issueReadOnlyToken(owner, expiresAt) {
      const token = `ro:${holderOf(owner).index}:single:${Math.floor(expiresAt / 1000)}:${randomBytes(32).toString('hex')}`;
      state.readOnlyTokens.add(token);
      return token;
    },
    revokeReadOnlyToken: (token) => void state.readOnlyTokens.delete(token),
    holdQueue() {
      const queue = [];
      state.queue = queue;
      return () => {
        state.queue = undefined;
        for (const execute of queue) execute();
      };
    },
    printOrder(market, side, sizes, liquidation = false) {
      const order = { listing: exchange.listingOf(market), id: 500_000 + state.tape.length };
      for (const size of sizes) {
        const fill = { order, side, size: Big(size), price: order.listing.mark, maker: false, liquidation };
        state.tape.push(tradeRow({ ...fill, id: state.tape.length + 1, time: clock() }, 99));
      }
    },
  };
}
