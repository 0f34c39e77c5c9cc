import Big from 'big.js';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeLevel, FakeOptions, FakeVenue } from '../venue.ts';
import { liquidate, sweep } from './engine.ts';
import { exchange } from './exchange.ts';
import { info, Query } from './info.ts';
import { credit, creditPerps, sizeOf, tokenBalance } from './margin.ts';
import { Body } from './signature.ts';
import { addDexes, bookAround, createState, newUser, type State, show } from './state.ts';

export interface FakeHyperliquid extends FakeVenue {
  /** Registers a key without the wallet's signature, for tests that are not about linking. */
  approve(owner: string, signer: string, options?: { name?: string; validUntil?: number }): void;
  /** Accounts are unified unless this is called. A standard account's deposits reach only perps. */
  useStandardAccount(owner: string): void;
  /** Adds `xyz:TSLA` at 400, `para:OIL` at 70 and `hyna:BTC`, whose collateral is USDE. */
  listDexes(): void;
  /** Gives the owner a dex's collateral, where their kind of account keeps it. */
  fundDex(owner: string, dex: string, dollars: string): void;
  /** The `/info` requests that are refused, as by a proxy that lacks them. */
  lacks?: (query: { type: string; dex?: string }) => boolean;
  withdraw(owner: string, dollars: string): void;
  /** Closes a position at the mark, as a liquidation. */
  liquidate(owner: string, market: string): void;
  setFunding(market: string, hourlyRate: string): void;
  /** Puts a stranger's trade on the tape, at the mark. */
  printTrade(market: string, side: 'buy' | 'sell', size: string): void;
  /** For what the controls above do not reach. */
  state: State;
}

const MALFORMED: Reply = { status: 422, text: 'Failed to deserialize the JSON body into the target type' };

function jsonOf({ method, headers, body }: FakeRequest) {
  try {
    return method === 'POST' && headers['content-type'] === 'application/json' ? JSON.parse(body) : undefined;
  } catch {
    return undefined;
  }
}

/** Lists BTC at 97,450, ETH at 3,500, SOL at 150, kPEPE at 0.012, HYPE at 25 (isolated only), BTC/USDC and HYPE/USDC. */
export async function startFakeHyperliquid(options: FakeOptions = {}): Promise<FakeHyperliquid> {
  const { clock = Date.now, network = 'testnet' } = options;
  const state = createState(clock, network);

  const server = await startFakeServer({
    isWrite: ({ path }) => path === '/exchange',
    notFound: (request) => (jsonOf(request)?.type === 'orderStatus' ? { json: { status: 'unknownOid' } } : undefined),
    async handle(request) {
      if (request.path === '/info') {
        const query = Query.safeParse(jsonOf(request));
        return query.success && !fake.lacks?.(query.data) ? { json: info(state, query.data) } : MALFORMED;
      }
      if (request.path !== '/exchange') return { status: 404, text: '' };
      const body = Body.safeParse(jsonOf(request));
      return body.success ? { json: await exchange(state, body.data) } : MALFORMED;
    },
  });

  function userOf(owner: string) {
    const address = owner.toLowerCase();
    const user = state.users.get(address) ?? newUser(address);
    state.users.set(address, user);
    return user;
  }

  function listingOf(market: string) {
    const listing = state.listings.find(({ symbol, coin }) => market === symbol || market === coin);
    if (!listing) throw new Error(`The fake does not list ${market}.`);
    return listing;
  }

  const newHash = () => `0x${(++state.lastId).toString(16).padStart(64, '0')}`;

  function move(owner: string, type: 'deposit' | 'withdraw', dollars: string) {
    const user = userOf(owner);
    creditPerps(user, type === 'deposit' ? Big(dollars) : Big(dollars).neg());
    user.ledger.push({ time: clock(), hash: newHash(), delta: { type, usdc: show(Big(dollars)) } });
  }

  const fake: FakeHyperliquid = {
    ...server,
    state,
    executed: state.executed,
    fund: (owner, dollars = '10000') => move(owner, 'deposit', dollars),
    withdraw: (owner, dollars) => move(owner, 'withdraw', dollars),
    listDexes: () => addDexes(state),
    fundDex: (owner, dex, dollars) =>
      creditPerps(
        userOf(owner),
        Big(dollars),
        state.dexes.find(({ name }) => name === dex),
      ),
    revoke: (signer) => void state.agents.delete(signer.toLowerCase()),
    liquidate: (owner, market) => liquidate(state, userOf(owner), listingOf(market)),

    approve(owner, signer, { name = signer.slice(2, 12), validUntil = clock() + 90 * 86_400_000 } = {}) {
      state.agents.set(signer.toLowerCase(), { owner: owner.toLowerCase(), name, validUntil });
    },
    useStandardAccount(owner) {
      const user = userOf(owner);
      const cash = tokenBalance(user, 'USDC');
      user.unified = false;
      credit(user, 'USDC', cash.neg());
      creditPerps(user, cash);
    },
    position(owner, market) {
      const [user, listing] = [state.users.get(owner.toLowerCase()) ?? newUser(owner), listingOf(market)];
      return (listing.token ? tokenBalance(user, listing.token) : sizeOf(user, listing)).toFixed();
    },
    setPrice(base, price) {
      const moved = state.listings.filter(({ symbol }) => [base, `k${base}`, `${base}/USDC`].includes(symbol));
      for (const listing of moved.length > 0 ? moved : [listingOf(base)]) {
        const mark = Big(price);
        Object.assign(listing, { mark }, bookAround(listing, mark));
        listing.history.push({ time: clock(), px: mark });
        sweep(state, listing);
      }
    },
    setBook(market, { bids, asks }) {
      const side = (levels: FakeLevel[]) => levels.map(([px, sz]) => ({ px: Big(px), sz: Big(sz) }));
      sweep(state, Object.assign(listingOf(market), { bids: side(bids), asks: side(asks) }));
    },
    setFunding(market, hourlyRate) {
      listingOf(market).funding = hourlyRate;
    },
    printTrade(market, side, sz) {
      const { coin, mark, tape } = listingOf(market);
      tape.push({
        coin,
        side: side === 'buy' ? 'B' : 'A',
        px: show(mark),
        sz,
        time: clock(),
        hash: newHash(),
        tid: state.lastId,
      });
    },
  };
  return fake;
}
