import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/lighter/index.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('lighter')?.responses ?? [];
const routeOf = ({ request }) => /\/api\/v1\/([\w-]+)/.exec(request)?.[1];
const near = (value) => expect.closeTo(Number(value), 6);

const accessTo = (account = 1, slot = 4, signer = '') => ({
  owner: '0x',
  signer,
  readSecret: 'ro:1',
  profile: { account: Number(account), slot },
});
const submission = (clientIndex = 1, type = 'order') => ({
  action: { type, timeInForce: 'gtc', market: { id: '0' } },
  payload: JSON.stringify({ type: 14, info: '{}', hash: '00' }),
  clientId: Number(clientIndex).toString(16).padStart(12, '0').padEnd(32, '0'),
  signedAt: 0,
  deadline: 599_000,
});

/** The real adapter, answered from the recordings. */
function venueAnswering(answers) {
  const http = async ({ url }) => {
    const answer = answers[routeOf({ request: url })] ?? { code: 200 };
    return { status: Number(answer.code) === 200 ? 200 : 400, headers: {}, text: JSON.stringify(answer) };
  };
  return createVenue({ network: 'mainnet', clock: () => 1000, http, settings: {}, markets: async () => [] });
}

async function checkOrders(_, response) {
  for (const row of response.orders) {
    const order = { ...row, client_order_id: '7' };
    const venue = venueAnswering({ accountOrders: { code: 200, orders: [order] }, accountActiveOrders: response });
    const found = await venue.lookUp(submission(7), accessTo());
    expect(found.status).toBe({ filled: 'closed', open: 'open' }[row.status] ?? 'rejected');
    expect(Number(found.filled?.size ?? 0) * Number(found.filled?.price ?? 0)).toEqual(near(row.filled_quote_amount));
    expect((await venue.openOrders(accessTo())).map(({ id }) => id)).toContain(row.order_id);
  }
}

/** By route. The bot does not use the stream or the other calls. */
const CHECKS = {
  async orderBookDetails(venue, response) {
    const active = response.order_book_details.filter(({ status }) => status === 'active');
    const markets = await venue.markets();
    expect(markets.map(({ symbol, tick }) => [symbol, Number(tick)])).toEqual(
      active.map(({ symbol, price_decimals }) => [symbol, near(10 ** -price_decimals)]),
    );
    const prices = (await venue.prices(markets)).map(({ price }) => Number(price));
    expect(prices).toEqual(active.map((row) => Number(row.mark_price ?? row.last_trade_price)));
  },
  async orderBookOrders(venue, { bids, asks }) {
    const book = await venue.book({ id: '0' });
    expect([book.bids[0].price, book.asks[0].price].map(Number)).toEqual([bids[0].price, asks[0].price].map(Number));
  },
  async recentTrades(venue, { trades: [row] }) {
    const side = row.is_maker_ask ? 'buy' : 'sell';
    expect(await venue.trades({ id: '0' })).toContainEqual(expect.objectContaining({ side, time: row.timestamp }));
  },
  async candles(venue, { c }) {
    expect((await venue.candles({ id: '0' }, '1m', 0)).map(({ close }) => Number(close))).toEqual(
      c.map((row) => row.c),
    );
  },
  async 'funding-rates'(_, response) {
    const details = responses.find((entry) => routeOf(entry) === 'orderBookDetails').response;
    const [{ market_id, rate }] = response.funding_rates;
    const venue = venueAnswering({ orderBookDetails: details, 'funding-rates': response });
    const [ticker] = await venue.prices([{ id: String(market_id) }]);
    expect(Number(ticker.hourlyFunding)).toBeCloseTo(rate / 8, 10);
  },
  async accountsByL1Address(_, response) {
    const venue = venueAnswering({ accountsByL1Address: response, nextNonce: { code: 200, nonce: 0 } });
    const prepared = venue.link.methods[0].prepare({ wallet: { address: `0x${'1'.repeat(40)}` }, options: {} });
    if (response.sub_accounts) expect((await prepared).state.account).toBe(response.sub_accounts[0].index);
    else await expect(prepared).rejects.toMatchObject({ key: 'lighter.link.noDeposit' });
  },
  async apikeys(venue, { api_keys }) {
    for (const { account_index, api_key_index, public_key } of api_keys) {
      const key = { ...accessTo(account_index, api_key_index, public_key), secret: '01'.repeat(40) };
      expect((await venue.link.check(key)).status).toBe(/^0+$/.test(public_key) ? 'revoked' : 'active');
    }
  },
  async account(venue, { accounts: [state] }) {
    const { equity, available, positions } = await venue.account(accessTo());
    const spot = Number(state.assets.find(({ symbol }) => symbol === 'USDC')?.balance ?? 0);
    expect([equity, available].map(Number)).toEqual([
      near(Number(state.total_asset_value) + spot),
      near(state.available_balance),
    ]);
    expect(positions.map(({ size, markPrice, entryPrice }) => size * (markPrice - entryPrice))).toEqual(
      state.positions
        .filter(({ position }) => Number(position))
        .map((row) => expect.closeTo(Number(row.unrealized_pnl), 0)),
    );
  },
  async sendTx(venue, { code }) {
    const outcome = await venue.send(submission(), accessTo()).catch((error) => error.reason ?? error.name);
    expect(outcome).toBe({ 200: 'pending', 21104: 'UnknownError', 20558: 'region' }[code]);
  },
  async tx(venue) {
    expect(await venue.lookUp(submission(), accessTo())).toBe('pending');
    expect(await venue.lookUp(submission(1, 'leverage'), accessTo())).toEqual({ status: 'closed' });
  },
  accountActiveOrders: checkOrders,
  accountInactiveOrders: checkOrders,
  async trades(venue, { trades: [row] }) {
    const [fill] = await venue.fills(accessTo(row.bid_account_id), 0);
    expect(fill).toMatchObject({ side: 'buy', orderId: row.bid_id, time: Number(row.timestamp), price: row.price });
  },
};

describe.skipIf(responses.length === 0)('recorded answers', () => {
  test.for(responses.filter((entry) => CHECKS[routeOf(entry)]))('reads $name', (entry) =>
    CHECKS[routeOf(entry)](venueAnswering({ [routeOf(entry)]: entry.response }), entry.response),
  );
});
