import Big from 'big.js';
import {
  type Account,
  equity,
  faultOf,
  freeMargin,
  isLive,
  leverageIn,
  type NewOrder,
  type Order,
  reducible,
  sizeIn,
  unrealizedPnl,
} from '../exchange/index.ts';
import { listingOf, type Market, ownId, type Query, refuse, type State, wireId } from './state.ts';

type Caller = { state: State; account: Account<Market>; signer: string };

const WEEK = 7 * 86_400_000;
const STATUS = { open: 'NEW', untriggered: 'NEW', filled: 'FILLED', cancelled: 'CANCELED' };
const FAULTS: Record<string, [number, string]> = {
  tick: [-4014, 'Price not increased by tick size.'],
  lot: [-4023, 'Qty not increased by step size.'],
  trigger: [-2021, 'Order would immediately trigger.'],
  funds: [-2019, 'Margin is insufficient.'],
};

const orderRow = (order: Order<Market>) => ({
  ...{ orderId: wireId(order.id), clientOrderId: order.clientId, symbol: order.listing.name, type: order.extra?.type },
  ...{ side: order.side.toUpperCase(), price: order.price, stopPrice: order.trigger?.price ?? '0' },
  ...{ origQty: order.size, executedQty: order.filled, cumQuote: order.filledValue, reduceOnly: order.reduceOnly },
  avgPrice: order.filled.gt(0) ? order.filledValue.div(order.filled).toFixed(7) : '0.00000',
  status: order.status === 'open' && order.filled.gt(0) ? 'PARTIALLY_FILLED' : (STATUS[order.status] ?? 'EXPIRED'),
});

const number = (query: Query, name: string) =>
  /^\d+(\.\d+)?$/.test(query[name] ?? '')
    ? Big(query[name])
    : refuse(-1102, `Mandatory parameter '${name}' is malformed.`);

function place({ state, account, signer }: Caller, query: Query) {
  const listing = listingOf(state, query);
  const kind = { STOP: 'sl', TAKE_PROFIT: 'tp' }[query.type];
  if (!kind && query.type !== 'LIMIT') refuse(-1116, 'Invalid orderType.');
  if (!kind && query.stopPrice) refuse(-1106, "Parameter 'stopPrice' sent when not required.");
  if (state.hedged.has(account.owner)) refuse(-4061, "Order's position side does not match user's setting.");
  if (!/^[.A-Z:/a-z0-9_-]{1,36}$/.test(query.newClientOrderId ?? '')) refuse(-4015, 'Client order id is not valid.');
  const timeInForce = { GTC: 'gtc', IOC: 'ioc', GTX: 'postOnly' }[query.timeInForce ?? (kind && 'GTC')];
  const order: NewOrder<Market> = {
    ...{ listing, signer, size: number(query, 'quantity'), price: number(query, 'price') },
    ...{ reduceOnly: query.reduceOnly === 'true', clientId: query.newClientOrderId, extra: { type: query.type } },
    side: { BUY: 'buy', SELL: 'sell' }[query.side] ?? refuse(-1117, 'Invalid side.'),
    timeInForce: timeInForce ?? refuse(-1115, 'Invalid timeInForce.'),
    trigger: kind && { kind, price: number(query, 'stopPrice') },
  };

  const fault = faultOf(account, order);
  if (fault) refuse(...FAULTS[fault]);
  const through = order.price.div(order.trigger?.price ?? listing.mark).minus(1);
  if (order.side === 'buy' && through.gt(listing.band))
    refuse(-4016, 'Price is higher than mark price multiplier cap.');
  if (order.side === 'sell' && through.lt(-listing.band))
    refuse(-4024, 'Price is lower than mark price multiplier floor.');
  if (order.reduceOnly && reducible(account, order).eq(0)) refuse(-2022, 'ReduceOnly Order is rejected.');
  if (!order.reduceOnly && order.size.times(order.price).lt(5))
    refuse(-4164, "Order's notional must be no smaller than 5.0");

  const row = orderRow(state.exchange.place(account, order));
  return query.newOrderRespType === 'RESULT' ? row : { ...row, status: 'NEW', executedQty: '0', cumQuote: '0' };
}

function orderOf({ state, account }: Caller, query: Query) {
  const isNamed = ({ id, clientId }: Order) =>
    query.orderId ? id === ownId(query.orderId) : clientId === query.origClientOrderId;
  return account.orders.findLast((order) => order.listing === listingOf(state, query) && isNamed(order));
}

const inSpan = ({ startTime = '0', endTime = 'Infinity' }: Query, time: number) =>
  time >= Number(startTime) && time <= Number(endTime);

export const SIGNED: Record<string, (caller: Caller, query: Query) => unknown> = {
  'POST order': place,
  'GET order': (caller, query) => orderRow(orderOf(caller, query) ?? refuse(-2013, 'Order does not exist.')),
  'DELETE order'(caller, query) {
    const order = orderOf(caller, query);
    if (!order || !caller.state.exchange.cancel(caller.account, order, caller.signer))
      refuse(-2011, 'Unknown order sent.');
    return orderRow(order);
  },
  'POST leverage'({ state, account, signer }, query) {
    if (!/^[1-9]\d?$/.test(query.leverage)) refuse(-4028, 'Leverage is not valid');
    state.exchange.setLeverage(account, listingOf(state, query), Number(query.leverage), signer);
    return { symbol: query.symbol, leverage: Number(query.leverage) };
  },
  'GET openOrders': ({ account }) => account.orders.filter(isLive).map(orderRow),
  'GET positionSide/dual': ({ state, account }) => ({ dualSidePosition: state.hedged.has(account.owner) }),
  'GET accountWithJoinMargin': ({ account }) => ({
    totalMarginBalance: equity(account),
    availableBalance: freeMargin(account),
  }),
  'GET positionRisk': ({ state, account }, query) =>
    (query.symbol ? [listingOf(state, query)] : state.exchange.listings).map((listing) => ({
      ...{ symbol: listing.name, positionAmt: sizeIn(account, listing).toFixed(3), markPrice: listing.mark },
      ...{ entryPrice: account.positions.get(listing)?.entryPrice ?? '0.0', liquidationPrice: '0' },
      ...{ unRealizedProfit: unrealizedPnl(account, listing), leverage: `${leverageIn(account, listing)}` },
      ...{ marginType: 'cross', positionSide: state.hedged.has(account.owner) ? 'LONG' : 'BOTH' },
    })),
  'GET income': ({ account }, query) =>
    [
      ...account.transfers.map(({ time, amount }) => ({ symbol: '', incomeType: 'TRANSFER', income: amount, time })),
      ...account.fills.map(({ order, fee, time }) => ({
        symbol: order.listing.name,
        incomeType: 'COMMISSION',
        income: fee.neg(),
        time,
      })),
    ]
      .map((row, index) => ({ ...row, asset: 'USDT', tranId: wireId(index) }))
      .filter(({ incomeType, time }) => incomeType === (query.incomeType ?? incomeType) && inSpan(query, time))
      .sort((a, b) => a.time - b.time)
      .slice(0, Number(query.limit ?? 100)),
  'GET userTrades'({ state, account }, query) {
    if (query.fromId && (query.startTime || query.endTime))
      refuse(-1128, 'Combination of optional parameters invalid.');
    if (Number(query.endTime) - Number(query.startTime) > WEEK) refuse(-4165, 'Maximum time interval is 7 days');
    return account.fills
      .filter(({ order }) => order.listing === listingOf(state, query))
      .filter(({ id, time }) => (query.fromId ? id >= ownId(query.fromId) : inSpan(query, time)))
      .slice(0, Number(query.limit ?? 500))
      .map(({ id, order, time, side, price, size, fee, realizedPnl }) => ({
        ...{ id: wireId(id), orderId: wireId(order.id), symbol: query.symbol, time, side: side.toUpperCase() },
        ...{ price, qty: size, commission: fee.neg(), commissionAsset: 'USDT', realizedPnl },
      }));
  },
};
