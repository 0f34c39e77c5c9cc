import Big from 'big.js';
import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/derive/index.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('derive')?.responses ?? [];
const access = { owner: `0x${'1'.repeat(40)}`, signer: `0x${'2'.repeat(40)}`, profile: {}, readSecret: '1:0x' };
const plain = (value) => Big(value).toFixed();
const context = { subaccount: 1 };
const market = { id: 'BTC-PERP', kind: 'perp' };
const NOTHING = { result: { orders: [], pagination: { num_pages: 0 } } };
const NO_INSTRUMENTS = { error: { code: 12001, message: 'Instrument not found' } };

/** The real adapter. `answer` is given each call's method and parameters. */
function venueAnswering(answer) {
  const http = async ({ url, body }) => ({
    status: 200,
    headers: {},
    text: JSON.stringify(answer(url.split('/v3/')[1], JSON.parse(body)) ?? NOTHING),
  });
  return createVenue({ network: 'mainnet', clock: () => 0, http, settings: {}, markets: async () => [] });
}

const submission = (action, method, params = {}, signedAt = 0) => ({
  action: { context, ...action },
  payload: JSON.stringify({ method, params }),
  signedAt,
});

async function findsEachOrder(venue, { orders }) {
  for (const { nonce, order_id, order_status } of orders) {
    const found = await venue.lookUp(submission({ type: 'order' }, 'private/order', { nonce }), access);
    expect(found).toMatchObject({ orderId: order_id, status: order_status === 'open' ? 'open' : 'closed' });
  }
}

/** By method. Recordings of calls that the bot never makes are skipped. */
const CHECKS = {
  async 'public/get_all_instruments'(_, result) {
    const page = (params) => ({ result: params.page === 1 ? result : { ...result, instruments: [] } });
    const type = result.instruments[0].instrument_type;
    const markets = await venueAnswering((_, params) =>
      params.instrument_type === type ? page(params) : NO_INSTRUMENTS,
    ).markets();
    expect(markets).toMatchObject(
      result.instruments.map((row) => ({
        id: row.instrument_name,
        tick: plain(row.tick_size),
        wire: { subId: row.base_asset_sub_id },
      })),
    );
  },
  async 'public/get_ticker'(venue, ticker) {
    const side = (price, size) => (price === '0' ? [] : [{ price, size }]);
    expect(await venue.book(market)).toEqual({
      bids: side(ticker.b, ticker.B),
      asks: side(ticker.a, ticker.A),
      topOnly: true,
    });
    const listing = venueAnswering(() => ({ result: { tickers: { [market.id]: ticker } } }));
    expect(await listing.prices([market])).toMatchObject([
      { price: ticker.M, hourlyFunding: ticker.f ? plain(ticker.f) : undefined },
    ]);
    expect(await listing.options.tickers([market])).toMatchObject([
      { delta: ticker.option_pricing?.d, volatility: ticker.option_pricing?.i },
    ]);
  },
  async 'public/get_trade_history'(venue, { trades }) {
    const taken = trades.filter((row) => row.liquidity_role === 'taker').toReversed();
    expect(await venue.trades(market)).toMatchObject(
      taken.map((row) => ({ side: row.direction, size: row.trade_amount })),
    );
  },
  async 'public/get_tradingview_chart_data'(venue, rows) {
    expect(await venue.candles(market, '1m', 0)).toMatchObject(
      rows.map((row) => ({ openTime: row.timestamp * 1000, close: row.close_price })),
    );
  },
  async 'private/order'(venue, { order }) {
    expect(await venue.send(submission({ type: 'order' }, 'private/order'), access)).toMatchObject({
      orderId: order.order_id,
    });
  },
  async 'private/cancel'(venue, order) {
    expect(await venue.send(submission({ type: 'cancel' }, 'private/cancel'), access)).toEqual({
      status: 'closed',
      orderId: order.order_id,
    });
  },
  'private/get_open_orders': findsEachOrder,
  'private/get_order_history': findsEachOrder,
  async 'private/get_trade_history'(venue, { trades }) {
    expect(await venue.fills(access, 0)).toMatchObject(
      trades
        .toReversed()
        .map((row) => ({ orderId: row.order_id, fee: row.trade_fee, realizedPnl: row.realized_pnl_excl_fees })),
    );
  },
  async 'private/get_all_portfolios'(venue, [first]) {
    const { equity, available, positions } = await venue.account(access);
    expect([equity, available]).toEqual([
      first.subaccount_value,
      plain(Big(first.initial_margin).plus(first.open_orders_margin)),
    ]);
    expect(positions).toMatchObject(
      first.positions.map((row) => ({ size: row.amount, entryPrice: row.average_price_excl_fees })),
    );
    expect((await venue.openOrders(access)).map(({ id }) => id)).toEqual(first.open_orders.map((row) => row.order_id));
  },
  async 'private/transfer_spot'(venue) {
    expect(await venue.send(submission({ type: 'transfer' }, 'private/transfer_spot'), access)).toBe('pending');
  },
  async 'private/get_erc20_transfer_history'(venue, { transfers: [row] }) {
    const action = {
      type: 'transfer',
      from: `${row.from_subaccount_id}`,
      to: `${row.to_subaccount_id}`,
      asset: row.asset,
      amount: row.amount,
    };
    expect(await venue.lookUp(submission(action, '', {}, row.timestamp + 500), access)).toEqual({
      status: 'closed',
      orderId: row.operation_id,
    });
  },
};

describe.skipIf(responses.length === 0)('recorded answers', () => {
  const results = responses.filter(({ request, response }) => response.result && CHECKS[request?.method]);
  test.each(results)('reads $name', ({ request, response }) =>
    CHECKS[request.method](
      venueAnswering((method) => (method === request.method ? response : undefined)),
      response.result,
    ),
  );

  test.each(responses.filter(({ response }) => !response.result))('reads the refusal $name', async ({ response }) => {
    const error = response.error ?? response;
    const sent = venueAnswering(() => ({ error })).send(submission({ type: 'order' }, 'private/order'), access);
    await expect(sent).rejects.toMatchObject({ name: 'RefusedError', message: `${error.message}: ${error.data}` });
  });
});
