import {
  type Account,
  candlesOf,
  equity,
  freeMargin,
  isLive,
  type Level,
  leverageIn,
  type Order,
  unrealizedPnl,
  ZERO,
} from '../exchange/index.ts';
import { type Engine, FEES, type Market, refuse, type State } from './state.ts';

const MINUTES = { '1m': 1, '5m': 5, '15m': 15, '30m': 30, '1h': 60, '4h': 240, '1D': 1440 };
const STATUS = { open: 'NEW', untriggered: 'NEW', filled: 'FILLED', wouldCross: 'EXPIRED' };
const orNull = (rows: unknown[]) => (rows.length > 0 ? rows : null);

export function readMarket(state: State, engine: Engine, [name, what]: string[], query: URLSearchParams) {
  const { listings } = state.engines[engine];
  const onPerps = (fields: object) => engine === 'perps' && fields;
  if (name === 'symbols') {
    return listings.map(({ id, name, symbol, coin, tick, lot }) => ({
      ...{ id, name, displayName: engine === 'spot' ? symbol : name, baseCoin: coin, quoteCoin: 'vUSDC' },
      ...{ status: 'TRADING', tickSize: tick, stepSize: lot, minQuantity: lot, minNotional: '5', ...FEES[engine] },
      ...onPerps({ maxLeverage: 25, initLeverage: 10, fundingInterval: 3600 }),
      ...onPerps({ marginTiers: [{ maintenanceMarginRate: '0.02', maxLeverage: 25 }] }),
    }));
  }
  if (name === 'tickers') {
    return listings.map(({ name, mark, price, bids, asks }) => ({
      ...{ symbol: name, lastPx: mark, openPx: price, quoteVolume: '1000000' },
      ...{ bidPx: bids[0]?.price ?? '0', askPx: asks[0]?.price ?? '0' },
      ...onPerps({ markPrice: mark, fundingRate: '0.0000125' }),
    }));
  }

  const listing = listings.find((each) => each.name === name) ?? refuse('symbol is invalid');
  if (what === 'orderbook') {
    const side = (levels: Level[]) => levels.map(({ price, size }) => [price, size]);
    return { bids: side(listing.bids), asks: side(listing.asks) };
  }
  if (what === 'trades') {
    return listing.tape.map((each) => ({
      t: each.id,
      T: each.time,
      S: each.side.toUpperCase(),
      p: each.price,
      q: each.size,
    }));
  }
  const period = 60_000 * (MINUTES[String(query.get('interval'))] ?? refuse('interval is invalid'));
  return candlesOf(listing, period, Number(query.get('startTime')), state.clock())
    .map(({ openTime, open, high, low, close }) => ({ t: openTime, o: open, h: high, l: low, c: close, v: '1' }))
    .reverse();
}

const orderRow = (order: Order<Market>) => ({
  ...{ symbol: order.listing.name, orderID: order.id, clOrdID: order.clientId, side: order.side.toUpperCase() },
  ...{ price: order.price, origQty: order.size, executedQty: order.filled, executedValue: order.filledValue },
  ...{ status: STATUS[order.status] ?? 'CANCELED', createdAt: order.createdAt, updatedAt: order.updatedAt },
  ...{ reduceOnly: order.reduceOnly, stopPrice: order.trigger?.price },
  stopType: order.trigger && { tp: 'TAKE_PROFIT', sl: 'STOP_LOSS' }[order.trigger.kind],
});

function spotState({ engines }: State, account?: Account<Market>) {
  if (!account) return { B: null };
  const locked = (side: string, base?: string) =>
    account.orders
      .filter((order) => isLive(order) && order.side === side && (!base || order.listing.base === base))
      .reduce((all, { size, filled, price }) => all.plus(size.minus(filled).times(base ? 1 : price)), ZERO);
  const coins = [...account.coins].map(([base, total]) => ({
    a: engines.spot.listingOf(`${base}/USDC`).coin,
    t: total,
    l: locked('sell', base),
  }));
  return { B: [{ a: 'vUSDC', t: account.cash, l: locked('buy') }, ...coins] };
}

function perpState({ isolated }: State, account?: Account<Market>) {
  if (!account) return { av: '0', am: '0', P: null, S: null };
  const setting = (listing) => ({
    s: listing.name,
    l: leverageIn(account, listing),
    m: isolated.has(account.owner + listing.symbol) ? 'ISOLATED' : 'CROSS',
  });
  const positions = [...account.positions].map(([listing, { size, entryPrice }]) => ({
    ...setting(listing),
    ...{ sz: size, ep: entryPrice, ur: unrealizedPnl(account, listing), lp: '0' },
  }));
  const settings = [...account.leverage.keys()].map(setting);
  return { av: equity(account), am: freeMargin(account), P: orNull(positions), S: orNull(settings) };
}

export function readAccount(state: State, engine: Engine, [owner, ...rest]: string[], query: URLSearchParams) {
  const account = state.engines[engine].accounts.get(owner.toLowerCase());
  const { orders = [], fills = [] } = account ?? {};
  const what = rest.join('/');
  if (what === 'state') {
    const aid = state.accountIds.get(owner.toLowerCase()) ?? 0;
    return { user: owner, aid, ...(engine === 'spot' ? spotState : perpState)(state, account) };
  }
  if (what === 'orders') {
    return { blockTime: state.clock() - state.quirks.blockLag, orders: orders.filter(isLive).map(orderRow) };
  }

  if (state.quirks.failingReads > 0) {
    state.quirks.failingReads--;
    refuse('internal error');
  }
  const newest = Math.min(state.clock() - state.quirks.historyLag, Number(query.get('endTime') ?? Infinity));
  function page(rows, timeField: string, usual: number, most: number) {
    const limit = Number(query.get('limit') ?? usual);
    if (limit > most) refuse('limit is invalid');
    return rows
      .filter((row) => row[timeField] >= Number(query.get('startTime')) && row[timeField] <= newest)
      .filter(({ symbol }) => symbol === (query.get('symbol') ?? symbol))
      .reverse()
      .slice(0, limit);
  }
  if (what === 'orders/history')
    return page(orders.filter((each) => !isLive(each)).map(orderRow), 'createdAt', 50, 500);
  if (what !== 'trades') refuse('route not found');
  const rows = fills.map(({ id, order, side, price, size, fee, time }) => ({
    ...{ symbol: order.listing.name, tradeID: id, orderID: order.id, clOrdID: order.clientId, time },
    ...{ side: side.toUpperCase(), price, quantity: size, fee },
    feeCoin: engine === 'spot' && side === 'buy' ? order.listing.coin : 'vUSDC',
  }));
  return page(rows, 'time', 100, 1000);
}
