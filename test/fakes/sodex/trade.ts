import Big from 'big.js';
import { type Account, faultOf, isLive, type NewOrder } from '../exchange/index.ts';
import type { FakeRequest } from '../server.ts';
import { actionSigner, spendNonce } from './keys.ts';
import { type Engine, type Market, refuse, type State } from './state.ts';

const TERMS = 'side type timeInForce price quantity funds';
/** Each route's action, then the order of its fields and of its items' fields. */
const ACTIONS = {
  'POST spot orders/batch': ['batchNewOrder', 'accountID orders', `symbolID clOrdID ${TERMS}`],
  'DELETE spot orders/batch': ['batchCancelOrder', 'accountID cancels', 'symbolID clOrdID orderID origClOrdID'],
  'POST perps orders': [
    'newOrder',
    'accountID symbolID orders',
    `clOrdID modifier ${TERMS} stopPrice stopType triggerType reduceOnly positionSide`,
  ],
  'DELETE perps orders': ['cancelOrder', 'accountID cancels', 'symbolID orderID clOrdID'],
  'POST perps leverage': ['updateLeverage', 'accountID symbolID leverage marginMode'],
};

const inOrder = (value, fields: string, itemFields = '') =>
  Object.fromEntries(
    fields
      .split(' ')
      .map((name) => [
        name,
        Array.isArray(value[name]) ? value[name].map((item) => inOrder(item, itemFields)) : value[name],
      ]),
  );

function amount(name: string, value: unknown) {
  if (typeof value !== 'string' || !/^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(value)) refuse(`${name} is invalid`);
  return Big(value);
}

interface Caller {
  state: State;
  engine: Engine;
  account: Account<Market>;
  signer: string;
}

export async function trade(state: State, request: FakeRequest, engine: Engine, path: string) {
  const [type, fields, itemFields] = ACTIONS[`${request.method} ${engine} ${path}`] ?? refuse('route not found');
  const params = inOrder(JSON.parse(request.body), fields, itemFields);
  const signer = await actionSigner(state, request, engine, type, params);
  const key = state.keys[engine].find(
    ({ owner, name, publicKey }) =>
      name === request.headers['x-api-key'] && publicKey === signer && state.accountIds.get(owner) === params.accountID,
  );
  if (!key || (key.expiresAt > 0 && key.expiresAt <= state.clock())) refuse('API key not found');
  if ((key.permissions ?? 0) & 1) refuse('API key is not allowed to trade');
  spendNonce(state, request, engine, signer);

  const caller = { state, engine, signer, account: state.engines[engine].accountOf(key.owner) };
  if (params.orders)
    return params.orders.map((order) =>
      place(caller, { symbolID: params.symbolID, ...JSON.parse(JSON.stringify(order)) }),
    );
  return params.cancels ? params.cancels.map((item) => cancel(caller, item)) : setLeverage(caller, params);
}

const listingOf = ({ state, engine }: Caller, symbolID: number) =>
  state.engines[engine].listings.find(({ id }) => id === symbolID) ?? refuse('symbolID is invalid');

function triggerOf({ engine }: Caller, wire): NewOrder['trigger'] {
  if (engine === 'spot') return undefined;
  if (wire.positionSide !== 1 || typeof wire.reduceOnly !== 'boolean') refuse('positionSide is invalid');
  if (wire.modifier === 1 && wire.stopPrice === undefined) return undefined;
  if (wire.modifier !== 2 || wire.triggerType !== 2 || !wire.reduceOnly) refuse('modifier is invalid');
  const kind = { 1: 'sl', 2: 'tp' }[wire.stopType] ?? refuse('stopType is invalid');
  return { kind, price: amount('stopPrice', wire.stopPrice) };
}

function place(caller: Caller, wire) {
  const { state, engine, account, signer } = caller;
  const { clOrdID } = wire;
  const listing = listingOf(caller, wire.symbolID);
  if (state.quirks.cancelOnly.includes(listing.symbol)) refuse('symbol is in cancel only mode');
  if (!/^[\w-]{1,36}$/.test(clOrdID ?? '')) refuse('clOrdID is invalid');
  if (wire.type !== 1 && !(wire.type === 2 && wire.timeInForce === 3)) refuse('type is invalid');
  const order: NewOrder<Market> = {
    listing,
    signer,
    side: { 1: 'buy', 2: 'sell' }[wire.side] ?? refuse('side is invalid'),
    timeInForce: { 1: 'gtc', 3: 'ioc', 4: 'postOnly' }[wire.timeInForce] ?? refuse('timeInForce is invalid'),
    price: amount('price', wire.price),
    size: amount('quantity', wire.quantity),
    reduceOnly: wire.reduceOnly,
    trigger: triggerOf(caller, wire),
    clientId: clOrdID,
  };

  const fault = faultOf(account, order);
  if (fault && fault !== 'funds')
    refuse(`${{ tick: 'price', lot: 'quantity', trigger: 'stopPrice' }[fault]} is invalid`);
  if (!order.reduceOnly && order.size.times(order.price).lt(5)) refuse('notional is invalid');
  const rejected = (why: string) => ({ code: -1, clOrdID, error: `order rejected: ${why}` });
  if (fault) return rejected('InsufficientBalance');
  if (account.orders.some((each) => isLive(each) && each.clientId === clOrdID)) return rejected('DuplicateClOrdID');
  return { code: 0, clOrdID, orderID: state.engines[engine].place(account, order).id };
}

function cancel(caller: Caller, { symbolID, orderID, clOrdID }) {
  const { state, engine, account, signer } = caller;
  if ((engine === 'spot') !== (clOrdID !== undefined)) refuse('clOrdID is invalid');
  const order = account.orders.find(({ id, listing }) => id === orderID && listing === listingOf(caller, symbolID));
  return state.engines[engine].cancel(account, order, signer)
    ? { code: 0, clOrdID, orderID }
    : { code: -1, clOrdID, error: 'order rejected: OrderNotFound' };
}

function setLeverage(caller: Caller, { symbolID, leverage, marginMode }) {
  const { state, account, signer } = caller;
  const listing = listingOf(caller, symbolID);
  if (!(leverage >= 1 && leverage <= 25) || ![1, 2].includes(marginMode)) refuse('leverage is invalid');
  if (account.positions.has(listing) || account.orders.some((each) => each.listing === listing && isLive(each))) {
    refuse('cannot update leverage with a position or open orders');
  }
  state.isolated[marginMode === 1 ? 'add' : 'delete'](account.owner + listing.symbol);
  state.engines.perps.setLeverage(account, listing, leverage, signer);
  return null;
}
