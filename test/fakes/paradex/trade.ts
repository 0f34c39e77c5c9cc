import Big from 'big.js';
import { faultOf, isLive } from '../exchange/index.ts';
import type { Session } from './auth.ts';
import { isSignedBy, refuse, type State, text } from './state.ts';

const ORDER = 'Order(timestamp:felt,market:felt,side:felt,orderType:felt,size:felt,price:felt)';
const KINDS = { LIMIT: undefined, TAKE_PROFIT_LIMIT: 'tp', STOP_LOSS_LIMIT: 'sl' };
const INSTRUCTIONS = { GTC: 'gtc', IOC: 'ioc', POST_ONLY: 'postOnly' };
const SIDES = { BUY: 1n, SELL: 2n };
/** Ids have 28 digits, which no number holds. */
const ID_PREFIX = '1718941725080201704';

export const wireId = (id: number) => ID_PREFIX + String(id).padStart(9, '0');
const isPlain = (value: unknown) => typeof value === 'string' && /^\d+(\.\d{1,8})?$/.test(value);
const scaled = (value: string) => BigInt(Big(value).times('100000000').toFixed());

export function placeOrder(state: State, { account, signer }: Session, body) {
  const { market, side, type, size, price, signature_timestamp: signedAt, client_id: clientId } = body;
  const listing = state.listingNamed(market);
  const kind = KINDS[type];
  const isKnown = type in KINDS && side in SIDES && body.instruction in INSTRUCTIONS && Number.isInteger(signedAt);
  if (!isKnown || ![size, price].every(isPlain) || isPlain(body.trigger_price) !== Boolean(kind)) {
    refuse('VALIDATION_ERROR');
  }
  if (state.clock() > signedAt + (body.recv_window ?? 300_000)) refuse('INVALID_TIMESTAMP');
  const values = [BigInt(signedAt), text(market), SIDES[side], text(type), scaled(size), scaled(price)];
  if (!state.subkeys.has(signer) || !isSignedBy(state, signer, account.owner, ORDER, values, body.signature)) {
    refuse('INVALID_ORDER_SIGNATURE');
  }
  // Only an open order holds its client id, so a filled one that is sent again trades again.
  if (account.orders.some((each) => isLive(each) && each.clientId === clientId)) refuse('DUPLICATED_CLIENT_ID');

  const order = {
    ...{ listing, signer, clientId, side: side.toLowerCase(), size: Big(size), price: Big(price) },
    timeInForce: INSTRUCTIONS[body.instruction],
    reduceOnly: body.flags?.includes('REDUCE_ONLY'),
    trigger: kind && { kind, price: Big(body.trigger_price) },
    extra: { type },
  };
  if (kind && !order.reduceOnly) refuse('VALIDATION_ERROR');
  const fault = faultOf(account, order);
  if (fault && fault !== 'funds') refuse(fault === 'lot' ? 'INVALID_ORDER_SIZE' : 'VALIDATION_ERROR');

  const queued = { ...body, id: wireId(0), status: 'NEW', remaining_size: size, avg_fill_price: '', cancel_reason: '' };
  const isSmall = !order.reduceOnly && listing.mark.times(size).lt(10);
  const reason = fault ? 'NOT_ENOUGH_MARGIN' : isSmall && 'ORDER_SIZE_BELOW_MIN';
  if (!reason) return { ...queued, id: wireId(state.exchange.place(account, order).id) };
  state.thrownOut.push({ owner: account.owner, row: { ...queued, status: 'CLOSED', cancel_reason: reason } });
  return queued;
}

export function cancelOrder({ exchange, quirks }: State, { account, signer }: Session, id: string) {
  const order = account.orders.find((each) => wireId(each.id) === id) ?? refuse('ORDER_ID_NOT_FOUND');
  if (!isLive(order)) refuse('ORDER_IS_CLOSED');
  if (!quirks.holdsQueue) exchange.cancel(account, order, signer);
}

export function setLeverage(state: State, { account, signer }: Session, market: string, { leverage, margin_type }) {
  if (!Number.isInteger(leverage) || leverage < 1 || leverage > 50 || margin_type !== 'CROSS')
    refuse('VALIDATION_ERROR');
  state.exchange.setLeverage(account, state.listingNamed(market), leverage, signer);
  return { account: account.owner, market, leverage, margin_type };
}
