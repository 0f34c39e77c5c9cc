import type { Hex } from 'viem';
import { signTypedData } from 'viem/accounts';
import * as z from 'zod';
import { DAY, SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, Signed, Stamp } from '../action.ts';
import { zDecimal } from '../answer.ts';
import { RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import type { Write } from './api.ts';
import { CHAIN_IDS, exchangeAction, signedHeaders } from './signature.ts';

export const Profile = z.object({ accountID: z.int(), name: z.string() });

const int = z.int();
const Terms = z.object({
  side: int,
  type: int,
  timeInForce: int,
  price: zDecimal.optional(),
  quantity: zDecimal.optional(),
  funds: zDecimal.optional(),
});
const SpotOrder = z.object({ symbolID: int, clOrdID: z.string(), ...Terms.shape });
const PerpOrder = z.object({
  clOrdID: z.string(),
  modifier: int,
  ...Terms.shape,
  stopPrice: zDecimal.optional(),
  stopType: int.optional(),
  triggerType: int.optional(),
  reduceOnly: z.boolean(),
  positionSide: int,
});
const SpotCancel = z.object({
  symbolID: int,
  clOrdID: z.string(),
  orderID: int.optional(),
  origClOrdID: z.string().optional(),
});
const PerpCancel = z.object({ symbolID: int, orderID: int.optional(), clOrdID: z.string().optional() });

/** All that a key signs. The venue hashes fields in this order with no trailing zeros, which parsing gives. */
export const CALLS = {
  batchNewOrder: {
    route: 'spot',
    method: 'POST',
    path: 'orders/batch',
    params: z.object({ accountID: int, orders: z.array(SpotOrder) }),
  },
  batchCancelOrder: {
    route: 'spot',
    method: 'DELETE',
    path: 'orders/batch',
    params: z.object({ accountID: int, cancels: z.array(SpotCancel) }),
  },
  newOrder: {
    route: 'perps',
    method: 'POST',
    path: 'orders',
    params: z.object({ accountID: int, symbolID: int, orders: z.array(PerpOrder) }),
  },
  cancelOrder: {
    route: 'perps',
    method: 'DELETE',
    path: 'orders',
    params: z.object({ accountID: int, cancels: z.array(PerpCancel) }),
  },
  updateLeverage: {
    route: 'perps',
    method: 'POST',
    path: 'leverage',
    params: z.object({ accountID: int, symbolID: int, leverage: int, marginMode: int }),
  },
} as const;

interface Call {
  type: keyof typeof CALLS;
  params: Record<string, unknown>;
}

const SIDE = { buy: 1, sell: 2 };
const TYPE = { limit: 1, market: 2 };
const TIME_IN_FORCE = { gtc: 1, ioc: 3, postOnly: 4 };
const MODIFIER = { normal: 1, stop: 2 };
const STOP_TYPE = { sl: 1, tp: 2 };
const MARGIN_MODE = { isolated: 1, cross: 2 };
const ON_MARK_PRICE = 2;
const ONE_WAY = 1;

/** The venue refuses a nonce that is this old. */
const NONCE_WINDOW = 2 * DAY;
const LIFETIME = 45 * SECOND;

/**
 * An action has no expiry field, and with the time as its nonce it could run two days late. So every nonce is dated
 * back to just inside the window, and leaves it at the deadline. A key's nonces still rise, as all move alike.
 */
export async function signAction(network: Network, action: Action, signer: Signer, stamp: Stamp): Promise<Signed> {
  const deadline = stamp.nonce + LIFETIME;
  const write = await signCall(network, callFor(action, stamp.clientId), signer, deadline - NONCE_WINDOW);
  return { payload: JSON.stringify(write), deadline };
}

export async function signCall(network: Network, call: Call, signer: Signer, nonce: number): Promise<Write> {
  const { accountID, name } = Profile.parse(signer.profile);
  const { route, method, path, params } = CALLS[call.type];
  const body = JSON.stringify(params.parse({ ...call.params, accountID }));
  const scope = { route, chainId: CHAIN_IDS[network], nonce };
  const signature = await signTypedData({
    ...exchangeAction(scope, call.type, body),
    privateKey: signer.secret as Hex,
  });
  const headers = { ...signedHeaders(scope, signature), 'X-API-Key': name };
  return { method, path: `/${route}/trade/${path}`, headers, body };
}

function callFor(action: Action, clOrdID: string): Call {
  const symbolID = action.market.wire.id;
  const isSpot = action.market.kind === 'spot';

  if (action.type === 'cancel') {
    const target = { symbolID, orderID: Number(action.orderId) };
    // On spot the client id names the cancel itself. On perps it would name a second target.
    return isSpot
      ? { type: 'batchCancelOrder', params: { cancels: [{ ...target, clOrdID }] } }
      : { type: 'cancelOrder', params: { cancels: [target] } };
  }
  if (action.type === 'leverage' && !isSpot) {
    const marginMode = MARGIN_MODE[action.context?.isolated ? 'isolated' : 'cross'];
    return { type: 'updateLeverage', params: { symbolID, leverage: action.leverage, marginMode } };
  }
  if (action.type === 'order') {
    const { side, price, size, timeInForce, reduceOnly } = action;
    const order = { clOrdID, side: SIDE[side], type: TYPE.limit, timeInForce: TIME_IN_FORCE[timeInForce] };
    const priced = { ...order, price, quantity: size };
    if (isSpot) return { type: 'batchNewOrder', params: { orders: [{ ...priced, symbolID }] } };
    const orders = [{ ...priced, modifier: MODIFIER.normal, reduceOnly, positionSide: ONE_WAY }];
    return { type: 'newOrder', params: { symbolID, orders } };
  }
  if (action.type === 'trigger' && !isSpot) {
    const stop = {
      clOrdID,
      modifier: MODIFIER.stop,
      side: SIDE[action.side],
      type: TYPE.market,
      timeInForce: TIME_IN_FORCE.ioc,
      price: action.price,
      quantity: action.size,
      stopPrice: action.triggerPrice,
      stopType: STOP_TYPE[action.kind],
      triggerType: ON_MARK_PRICE,
      reduceOnly: true,
      positionSide: ONE_WAY,
    };
    return { type: 'newOrder', params: { symbolID, orders: [stop] } };
  }
  throw new RefusedError('unsupported', `${action.type} in ${action.market.symbol}`);
}
