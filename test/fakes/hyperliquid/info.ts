import Big from 'big.js';
import * as z from 'zod';
import {
  freeMargin,
  leverageOf,
  liquidationPrice,
  marginFor,
  marginUsed,
  perpEquity,
  positionsOn,
  spotBalance,
} from './margin.ts';
import {
  type Dex,
  type Level,
  type Listing,
  newUser,
  type Order,
  type State,
  show,
  TOKEN_INDEXES,
  type User,
  ZERO,
} from './state.ts';

const MINUTES = { '1m': 1, '5m': 5, '15m': 15, '1h': 60, '4h': 240, '1d': 1440 };

const user = z
  .string()
  .regex(/^0x[0-9a-fA-F]{40}$/)
  .toLowerCase();
const time = z.int().nonnegative();
const coin = z.string();
const dex = z.string().default('');

export const Query = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal(['perpDexs', 'spotMeta', 'spotMetaAndAssetCtxs']) }),
  z.strictObject({ type: z.literal(['meta', 'metaAndAssetCtxs']), dex }),
  z.strictObject({ type: z.literal(['clearinghouseState', 'frontendOpenOrders']), user, dex }),
  z.strictObject({ type: z.literal(['l2Book', 'recentTrades']), coin }),
  z.strictObject({
    type: z.literal('candleSnapshot'),
    req: z.strictObject({
      coin,
      interval: z.enum(['1m', '5m', '15m', '1h', '4h', '1d']),
      startTime: time,
      endTime: time,
    }),
  }),
  z.strictObject({
    type: z.literal(['spotClearinghouseState', 'userAbstraction', 'extraAgents']),
    user,
  }),
  z.strictObject({ type: z.literal('activeAssetData'), user, coin }),
  z.strictObject({
    type: z.literal('orderStatus'),
    user,
    oid: z.union([z.int(), z.string().regex(/^0x[0-9a-f]{32}$/)]),
  }),
  z.strictObject({ type: z.literal(['userFillsByTime', 'userNonFundingLedgerUpdates']), user, startTime: time }),
]);
type Query = z.infer<typeof Query>;

export function info(state: State, query: Query): unknown {
  const dex = state.dexes.find(({ name }) => name === ('dex' in query ? query.dex : ''));
  if (!dex) return null;
  if ('user' in query) return aboutUser(state, state.users.get(query.user) ?? newUser(query.user), dex, query);
  if (query.type === 'perpDexs')
    return state.dexes.map(({ name }) => (name ? { name, deployerFeeScale: '1.0' } : null));
  const perps = state.listings.filter((listing) => !listing.token && listing.dex === dex);
  const pairs = state.listings.filter(({ token }) => token);
  if (query.type === 'meta') return meta(perps, dex);
  if (query.type === 'spotMeta') return spotMeta(pairs);
  if (query.type === 'metaAndAssetCtxs')
    return [meta(perps, dex), perps.map((perp) => ({ ...stats(perp), funding: perp.funding }))];
  if (query.type === 'spotMetaAndAssetCtxs') {
    // As on the venue, there are more entries than pairs.
    const unlisted = { coin: '@71', markPx: '0.1', midPx: null, prevDayPx: '0.0', dayNtlVlm: '0.0' };
    return [spotMeta(pairs), [unlisted, ...pairs.map((pair) => ({ ...stats(pair), coin: pair.coin }))]];
  }

  const name = 'req' in query ? query.req.coin : 'coin' in query && query.coin;
  const listing = state.listings.find((entry) => entry.coin === name);
  if (!listing) return null;
  if ('req' in query) return candles(listing, query.req, state.clock());
  if (query.type === 'recentTrades') return listing.tape.slice(-10).reverse();
  const side = (levels: Level[]) => levels.map(({ px, sz }) => ({ px: show(px), sz: show(sz), n: 1 }));
  return { coin: name, time: state.clock(), levels: [side(listing.bids), side(listing.asks)] };
}

function aboutUser(state: State, user: User, dex: Dex, query: Extract<Query, { user: string }>) {
  switch (query.type) {
    case 'userAbstraction':
      return user.unified ? 'unifiedAccount' : 'default';
    case 'clearinghouseState':
      return { ...perpState(user, dex), time: state.clock() };
    case 'spotClearinghouseState': {
      const balances = [...user.tokens.keys()].map((token) => {
        const { total, hold } = spotBalance(user, token);
        return { coin: token, token: TOKEN_INDEXES[token], total: show(total), hold: show(hold), entryNtl: '0.0' };
      });
      return { balances, ...(user.unified && { tokenToAvailableAfterMaintenance: [[0, show(perpEquity(user))]] }) };
    }
    case 'activeAssetData': {
      const listing = state.listings.find((entry) => entry.coin === query.coin && !entry.token);
      if (!listing) return null;
      const free = show(atLeastZero(freeMargin(user, listing.dex)));
      return {
        coin: query.coin,
        leverage: leverageOf(user, listing),
        availableToTrade: [free, free],
        markPx: show(listing.mark),
      };
    }
    case 'frontendOpenOrders':
      return [...user.open]
        .filter(({ listing }) => listing.dex === dex)
        .map(orderRow)
        .reverse();
    case 'orderStatus': {
      const order = [...user.orders.values()].findLast(({ oid, cloid }) => query.oid === oid || query.oid === cloid);
      if (!order) return { status: 'unknownOid' };
      return {
        status: 'order',
        order: { order: orderRow(order), status: order.status, statusTimestamp: order.statusTimestamp },
      };
    }
    case 'userFillsByTime':
      return user.fills.filter((fill) => fill.time >= query.startTime).slice(0, 2000);
    case 'userNonFundingLedgerUpdates':
      return user.ledger.filter((update) => update.time >= query.startTime).slice(0, 500);
    case 'extraAgents':
      return [...state.agents]
        .filter(([, { owner, name }]) => owner === user.address && name)
        .map(([address, { name, validUntil }]) => ({ name, address, validUntil }));
  }
}

const atLeastZero = (value: Big) => (value.gt(0) ? value : ZERO);

const meta = (perps: Listing[], dex: Dex) => ({
  collateralToken: TOKEN_INDEXES[dex.token],
  universe: perps.map(({ coin, szDecimals, maxLeverage, isDelisted, onlyIsolated, growthMode }) => ({
    name: coin,
    szDecimals,
    maxLeverage,
    isDelisted,
    onlyIsolated,
    growthMode,
  })),
});

const spotMeta = (pairs: Listing[]) => ({
  universe: pairs.map(({ coin, asset, token = '' }) => ({
    name: coin,
    index: asset - 10_000,
    tokens: [TOKEN_INDEXES[token], 0],
  })),
  tokens: [{ token: 'USDC', szDecimals: 8 }, { token: 'USDE', szDecimals: 2 }, ...pairs].map(
    ({ token = '', szDecimals }) => ({
      name: token,
      index: TOKEN_INDEXES[token],
      szDecimals,
    }),
  ),
});

const stats = ({ mark, prevDay }: Listing) => ({
  markPx: show(mark),
  midPx: show(mark),
  prevDayPx: show(prevDay),
  dayNtlVlm: '125000000.0',
});

function perpState(user: User, dex: Dex) {
  const assetPositions = positionsOn(user, dex).map(([listing, { szi, entryPx }]) => {
    const liquidationPx = liquidationPrice(user, listing);
    const position = {
      coin: listing.coin,
      szi: show(szi),
      entryPx: show(entryPx),
      positionValue: show(szi.abs().times(listing.mark)),
      unrealizedPnl: show(listing.mark.minus(entryPx).times(szi)),
      liquidationPx: liquidationPx ? show(liquidationPx) : null,
      marginUsed: show(marginFor(user, listing, szi)),
      leverage: leverageOf(user, listing),
    };
    return { type: 'oneWay', position };
  });
  // A unified account shows here only what its positions hold of the spot balance.
  const accountValue = show(user.unified ? marginUsed(user, dex) : perpEquity(user, dex));
  const withdrawable = show(user.unified ? ZERO : atLeastZero(freeMargin(user, dex)));
  return {
    marginSummary: { accountValue, totalMarginUsed: show(marginUsed(user, dex)) },
    withdrawable,
    assetPositions,
  };
}

function orderRow({ listing, trigger, ...order }: Order) {
  const kind = trigger && `${trigger.tpsl === 'tp' ? 'Take Profit' : 'Stop'} ${trigger.isMarket ? 'Market' : 'Limit'}`;
  return {
    coin: listing.coin,
    side: order.isBuy ? 'B' : 'A',
    limitPx: show(order.px),
    sz: show(order.sz),
    origSz: show(order.origSz),
    oid: order.oid,
    cloid: order.cloid ?? null,
    timestamp: order.timestamp,
    orderType: kind ?? 'Limit',
    tif: order.tif ?? null,
    reduceOnly: order.reduceOnly,
    isTrigger: !!trigger,
    triggerPx: show(trigger?.px ?? ZERO),
    isPositionTpsl: order.isPositionTpsl,
    children: [],
  };
}

function candles(listing: Listing, req: Extract<Query, { type: 'candleSnapshot' }>['req'], now: number) {
  const span = MINUTES[req.interval] * 60_000;
  const last = Math.floor(Math.min(req.endTime, now) / span);
  const first = Math.max(Math.floor(req.startTime / span), last - 4999);
  return Array.from({ length: Math.max(0, last - first + 1) }, (_, index) => {
    const t = (first + index) * span;
    const open = listing.history.findLast((mark) => mark.time < t)?.px ?? listing.mark;
    const marks = [
      open,
      ...listing.history.filter((mark) => mark.time >= t && mark.time < t + span).map(({ px }) => px),
    ];
    const sorted = marks.toSorted((a, b) => a.cmp(b));
    const [o, c, l, h] = [open, marks.at(-1), sorted[0], sorted.at(-1)].map((px) => show(Big(px ?? open)));
    return { t, T: t + span - 1, s: listing.coin, i: req.interval, o, c, h, l, v: '10.0', n: marks.length };
  });
}
