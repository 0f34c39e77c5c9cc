import Big from 'big.js';
import { type Hex, hashTypedData } from 'viem';
import { sign } from 'viem/accounts';
import type { Decimal } from '../../lib/decimal.ts';
import type { JsonObject } from '../../lib/json.ts';
import { DAY, SECOND } from '../../lib/time.ts';
import type { Signer } from '../account.ts';
import type { Action, OrderAction, Signed, Stamp, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import { clientOrderId, toNanos } from './wire.ts';

/** A signature lasts 30 days at most, and a resting order lapses with it. */
export const LONGEST_REST = 29 * DAY;
const LIFETIME = 45 * SECOND;
/** A lost stop can never be proven absent, so its bytes have to be good for sending again over several ticks. */
const STOP_LIFETIME = 600 * SECOND;

const CHAIN_IDS = { mainnet: 325, testnet: 326 };
const PRICE_DECIMALS = 9;
const GOOD_TILL_TIME = { name: 'GOOD_TILL_TIME', code: 1 };
const IMMEDIATE_OR_CANCEL = { name: 'IMMEDIATE_OR_CANCEL', code: 3 };

const TYPES = {
  Order: [
    { name: 'subAccountID', type: 'uint64' },
    { name: 'isMarket', type: 'bool' },
    { name: 'timeInForce', type: 'uint8' },
    { name: 'postOnly', type: 'bool' },
    { name: 'reduceOnly', type: 'bool' },
    { name: 'legs', type: 'OrderLeg[]' },
    { name: 'nonce', type: 'uint32' },
    { name: 'expiration', type: 'int64' },
  ],
  OrderLeg: [
    { name: 'assetID', type: 'uint256' },
    { name: 'contractSize', type: 'uint64' },
    { name: 'limitPrice', type: 'uint64' },
    { name: 'isBuyingContract', type: 'bool' },
  ],
} as const;

/** What makes one order's bytes unique, in the venue's units. */
interface OrderStamp {
  clientOrderId: string;
  nonce: number;
  expiration: string;
}

export const isImmediate = (action: Action): boolean => action.type === 'order' && action.timeInForce === 'ioc';

/** Only orders take a signature. The session alone allows a cancel or a change of leverage. */
export async function signAction(network: Network, action: Action, signer: Signer, stamp: Stamp): Promise<Signed> {
  const deadline = stamp.now + (action.type === 'trigger' ? STOP_LIFETIME : LIFETIME);
  const signed = (body: JsonObject): Signed => ({ payload: JSON.stringify(body), deadline });
  const account = { sub_account_id: signer.owner };

  switch (action.type) {
    case 'order':
    case 'trigger': {
      const restsUntil = Number(action.context?.restsUntil ?? stamp.now + LONGEST_REST);
      const order = await signOrder(network, action, signer, {
        clientOrderId: clientOrderId(stamp.clientId),
        // Any 32 bits will do, in any order.
        nonce: Number.parseInt(stamp.clientId.slice(-8), 16),
        expiration: toNanos(isImmediate(action) ? deadline : restsUntil),
      });
      return signed({ order });
    }
    case 'cancel':
      return signed({ ...account, order_id: action.orderId });
    case 'leverage':
      return signed({ ...account, instrument: action.market.id, leverage: String(action.leverage) });
    default:
      throw new RefusedError('unsupported', 'This key signs only orders, cancels and leverage.');
  }
}

/** The venue's own market order carries no worst price, so every order is a limit order. */
export async function signOrder(
  network: Network,
  action: OrderAction | TriggerAction,
  { owner, signer, secret }: Signer,
  { clientOrderId, nonce, expiration }: OrderStamp,
): Promise<JsonObject> {
  const { market, size, price } = action;
  const isBuy = action.side === 'buy';
  const timeInForce = isImmediate(action) ? IMMEDIATE_OR_CANCEL : GOOD_TILL_TIME;
  const postOnly = action.type === 'order' && action.timeInForce === 'postOnly';
  const reduceOnly = action.type === 'trigger' || action.reduceOnly;
  const leg = {
    assetID: BigInt(String(market.wire.hash)),
    contractSize: scaled(size, Number(market.wire.decimals), 'invalidSize'),
    limitPrice: scaled(price, PRICE_DECIMALS, 'invalidPrice'),
    isBuyingContract: isBuy,
  };
  const hash = hashTypedData({
    domain: { name: 'GRVT Exchange', version: '0', chainId: CHAIN_IDS[network] },
    types: TYPES,
    primaryType: 'Order',
    message: {
      subAccountID: BigInt(owner),
      isMarket: false,
      timeInForce: timeInForce.code,
      postOnly,
      reduceOnly,
      legs: [leg],
      nonce,
      expiration: BigInt(expiration),
    },
  });
  const { r, s, v } = await sign({ hash, privateKey: secret as Hex });

  return {
    sub_account_id: owner,
    is_market: false,
    time_in_force: timeInForce.name,
    post_only: postOnly,
    reduce_only: reduceOnly,
    legs: [{ instrument: market.id, size, limit_price: price, is_buying_asset: isBuy }],
    signature: { signer, r, s, v: Number(v), expiration, nonce },
    metadata: { client_order_id: clientOrderId, ...(action.type === 'trigger' && { trigger: triggerOf(action) }) },
  };
}

const triggerOf = ({ kind, triggerPrice }: TriggerAction): JsonObject => ({
  trigger_type: kind === 'tp' ? 'TAKE_PROFIT' : 'STOP_LOSS',
  tpsl: { trigger_by: 'MARK', trigger_price: triggerPrice, close_position: false },
});

function scaled(value: Decimal, decimals: number, reason: 'invalidSize' | 'invalidPrice'): bigint {
  const units = Big(value).times(`1e${decimals}`);
  if (!units.mod(1).eq(0) || units.gte(Big(2).pow(64))) throw new RefusedError(reason, `GRVT cannot express ${value}.`);
  return BigInt(units.toFixed());
}
