import Big from 'big.js';
import { describe, expect, test } from 'vitest';
import { createVenue } from '../../src/venues/hyperliquid/index.ts';
import { loadRecorded } from './load.ts';

const responses = loadRecorded('hyperliquid')?.responses ?? [];
const typeOf = ({ request }) => request.body.type ?? request.body.action.type;
const first = (type) => responses.find((entry) => typeOf(entry) === type)?.response;

const access = { owner: `0x${'1'.repeat(40)}`, signer: `0x${'2'.repeat(40)}`, profile: {} };
const perp = (id = 'BTC') => ({ id, kind: 'perp' });
const plain = (value) => Big(value).toFixed();
const submission = (action) => ({ action, payload: '{}', clientId: '0'.repeat(32), signedAt: 0, deadline: 15_000 });
const ORDER = { type: 'order', timeInForce: 'ioc' };

/** The real adapter, answered from the recordings. */
function venueAnswering(answers, markets = []) {
  const http = async ({ body }) => {
    const { type = 'exchange' } = JSON.parse(body);
    return { status: 200, headers: {}, text: JSON.stringify(answers[type] ?? first(type)) };
  };
  return createVenue({
    network: 'mainnet',
    clock: () => 0,
    http,
    settings: { DEXES: 'none' },
    markets: async () => markets,
  });
}

async function checkWrite(action, venue, { status, response }) {
  const outcome = await venue.send(submission(action), access).catch((error) => error);
  const entry = response.data?.statuses[0];
  const refusal = status === 'err' ? response : entry?.error;
  if (refusal) {
    const name = /duplicate nonce/.test(refusal) ? 'UnknownError' : 'RefusedError';
    expect(outcome).toMatchObject({ name, message: refusal });
    if (entry) expect(outcome.reason).not.toBe('other');
  } else if (entry?.resting) expect(outcome).toEqual({ status: 'open', orderId: String(entry.resting.oid) });
  else if (entry?.filled)
    expect(outcome.filled).toEqual({ size: plain(entry.filled.totalSz), price: plain(entry.filled.avgPx) });
  else expect(outcome.status).toBe('closed');
}

/** By the type of request. Recordings of calls that the bot never makes are skipped. */
const CHECKS = {
  async meta(venue, { universe }) {
    const perps = (await venue.markets()).filter(({ kind }) => kind === 'perp');
    expect(perps.map(({ wire }) => universe[wire.asset])).toEqual(universe.filter(({ isDelisted }) => !isDelisted));
  },
  async spotMeta(venue, { universe }) {
    const pairs = (await venue.markets()).filter(({ kind }) => kind === 'spot');
    expect(pairs.map(({ id, wire }) => [id, wire.asset])).toEqual(
      universe.map(({ name, index }) => [name, 10_000 + index]),
    );
    expect(pairs.map(({ symbol }) => symbol)).toEqual(expect.arrayContaining(['BTC/USDC', 'HYPE/USDC']));
  },
  async metaAndAssetCtxs(venue, [{ universe }, stats]) {
    const tickers = await venue.prices(universe.map(({ name }) => perp(name)));
    expect(tickers.map(({ price }) => price)).toEqual(stats.map(({ markPx }) => plain(markPx)));
  },
  async spotMetaAndAssetCtxs(venue, [{ universe }, stats]) {
    const tickers = await venue.prices(universe.map(({ name }) => ({ id: name, kind: 'spot' })));
    const marks = universe.map(({ name }) => plain(stats.find(({ coin }) => coin === name).markPx));
    expect(tickers.map(({ price }) => price)).toEqual(marks);
  },
  async l2Book(venue, { levels }) {
    const { bids, asks } = await venue.book(perp());
    expect([bids, asks]).toEqual(
      levels.map((side) => side.map(({ px, sz }) => ({ price: plain(px), size: plain(sz) }))),
    );
  },
  async candleSnapshot(venue, rows) {
    expect(await venue.candles(perp(), '1h', 0)).toMatchObject(
      rows.map(({ t, c }) => ({ openTime: t, close: plain(c) })),
    );
  },
  async perpDexs(_, dexes) {
    const [meta] = responses.find((entry) => typeOf(entry) === 'metaAndAssetCtxs' && entry.request.body.dex).response;
    const http = async ({ body }) => {
      const { type, dex } = JSON.parse(body);
      const answer = dex ? (dex === 'xyz' ? meta : { universe: [] }) : type === 'perpDexs' ? dexes : first(type);
      return { status: 200, headers: {}, text: JSON.stringify(answer) };
    };
    const markets = await createVenue({ network: 'mainnet', clock: () => 0, http, settings: {} }).markets();
    expect(markets.find(({ id }) => id === 'xyz:TSLA')).toMatchObject({
      base: 'TSLA',
      quote: 'USDC',
      takerFee: '0.00009',
      wire: { asset: 110_001, isolatedOnly: true },
    });
  },
  async clearinghouseState(_, response) {
    const { assetPositions } = response;
    const markets = assetPositions.map(({ position }) => ({ ...perp(position.coin), wire: {} }));
    const venue = venueAnswering({ clearinghouseState: response }, markets);
    const expected = assetPositions.map(({ position }) => ({ marketId: position.coin, size: plain(position.szi) }));
    expect(await venue.positionsOf(access.owner)).toMatchObject(expected);
  },
  async spotClearinghouseState(_, response) {
    const venue = venueAnswering({ spotClearinghouseState: response, userAbstraction: 'unifiedAccount' });
    const { total, hold } = response.balances.find(({ coin }) => coin === 'USDC');
    expect(await venue.account(access)).toMatchObject({
      equity: plain(total),
      available: plain(Big(total).minus(hold)),
    });
  },
  async activeAssetData(venue, { leverage }) {
    const expected = { leverage: leverage.value, context: { isCross: leverage.type === 'cross' } };
    expect(await venue.terms(access, perp())).toMatchObject(expected);
  },
  async extraAgents(venue, [{ address }]) {
    expect(await venue.link.check({ ...access, signer: address })).toEqual({ status: 'active' });
    expect(await venue.link.check(access)).toEqual({ status: 'revoked' });
  },
  async frontendOpenOrders(venue, rows) {
    const kinds = { 'Take Profit Market': 'tp', 'Stop Market': 'sl' };
    const orders = await venue.openOrders(access);
    expect(orders.map(({ id, trigger }) => [id, trigger?.kind])).toEqual(
      rows.map((row) => [String(row.oid), kinds[row.orderType]]),
    );
  },
  async userFillsByTime(venue, rows) {
    const expected = rows.map(({ oid, fee, closedPnl }) => ({
      orderId: String(oid),
      fee: plain(fee),
      realizedPnl: plain(closedPnl),
    }));
    expect(await venue.fills(access, 0)).toMatchObject(expected);
  },
  async orderStatus(venue, { order }) {
    const outcome = await venue.lookUp(submission(ORDER), access);
    if (order) expect(outcome).toMatchObject({ status: 'closed', filled: { size: plain(order.order.origSz) } });
    else expect(outcome).toBe('pending');
  },
  order: (venue, answer) => checkWrite(ORDER, venue, answer),
  cancel: (venue, answer) => checkWrite({ type: 'cancel', orderId: '1' }, venue, answer),
  // The venue answers an approval and a change of leverage alike.
  approveAgent: (venue, answer) => checkWrite({ type: 'leverage' }, venue, answer),
};

describe("Hyperliquid's recorded answers are read correctly", () => {
  if (responses.length === 0) test.skip('RECORDED_DIR is not set');
  for (const entry of responses) {
    const type = typeOf(entry);
    const venue = venueAnswering({ [entry.request.path === '/info' ? type : 'exchange']: entry.response });
    test.runIf(type in CHECKS)(entry.name, () => CHECKS[type](venue, entry.response));
  }
});
