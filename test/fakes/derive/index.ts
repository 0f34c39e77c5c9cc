import { randomUUID } from 'node:crypto';
import { type FakeRequest, type Reply, startFakeServer } from '../server.ts';
import type { FakeOptions } from '../venue.ts';
import { publicMethods } from './public.ts';
import { readMethods } from './reads.ts';
import { rfqMethods } from './rfq.ts';
import { authenticate, requireScope } from './signature.ts';
import { createState, Refusal } from './state.ts';
import { writeMethods } from './writes.ts';

export type FakeDerive = Awaited<ReturnType<typeof startFakeDerive>>;

const WRITES = /^\/private\/(order|cancel|cancel_trigger_order|execute_quote|transfer_spot|set_session_key)$/;
const NOTHING = { orders: [], quotes: [], trades: [], transfers: [], pagination: { num_pages: 0, count: 0 } };
const LOOK_UPS =
  /^\/private\/get_(open_orders|trigger_orders|order_history|trade_history|quotes|erc20_transfer_history)$/;

/** Lists BTC at 97,450, ETH at 3,500 and ETH/USDC in one risk universe, SOL at 150 in another, and options. */
export async function startFakeDerive({ clock = Date.now, network = 'testnet' }: FakeOptions = {}) {
  const state = createState(clock, network);
  const { controls } = state.exchange;

  async function methodFor({ path, headers }: FakeRequest) {
    const [, kind, name] = path.split('/');
    if (kind === 'public') return publicMethods(state)[name];
    const caller = await authenticate(state, headers);
    const read = readMethods(state, caller)[name];
    if (read) requireScope(state, caller, 'account_info');
    return read ?? writeMethods(state, caller)[name] ?? rfqMethods(state, caller)[name];
  }

  async function handle(request: FakeRequest): Promise<Reply> {
    const { method, headers, body } = request;
    if (method !== 'POST' || headers['content-type'] !== 'application/json' || !headers['user-agent']) {
      return { status: 400, text: 'Bad request' };
    }
    state.expireOrders();
    try {
      const run = await methodFor(request);
      return run
        ? { json: { id: randomUUID(), result: await run(JSON.parse(body)) } }
        : { status: 404, text: 'Not found' };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { json: { id: randomUUID(), error: { code: error.code, message: error.message, data: error.data } } };
    }
  }

  const server = await startFakeServer({
    handle,
    isWrite: ({ path }) => WRITES.test(path),
    notFound: ({ path }) => (LOOK_UPS.test(path) ? { json: { result: NOTHING } } : undefined),
  });

  return {
    ...server,
    ...controls,
    state,
    revoke: (signer: string) => void state.keys.delete(signer.toLowerCase()),

    fund(owner: string, dollars = '10000') {
      if (state.subaccountsOf(owner).length === 0) state.open(owner, 1);
      controls.fund(owner, dollars);
    },

    /** A further subaccount, which `position` and `executed` know by its id. Manager 1 trades BTC and ETH, and 3 SOL. */
    openSubaccount(owner: string, manager: number, dollars: string) {
      const { id, account } = state.open(owner, manager);
      controls.fund(account.owner, dollars);
      return String(id);
    },

    /** A maker answers the latest request, with a price for each instrument. */
    quote(
      prices: Record<string, string>,
      { direction = 'sell', amount }: { direction?: string; amount?: string } = {},
    ) {
      const rfq = state.rfqs.at(-1);
      const legs = rfq.legs.map((leg) => ({
        ...leg,
        amount: amount ?? leg.amount,
        price: prices[leg.instrument_name],
      }));
      rfq.quotes.push({ quote_id: randomUUID(), rfq_id: rfq.rfq_id, direction, legs, status: 'open', fill_pct: '0' });
    },
  };
}
