import Big from 'big.js';
import { type Hex, hashTypedData, recoverAddress } from 'viem';
import * as z from 'zod';
import { faultOf, isLive, type NewOrder, reducible, sizeIn } from '../exchange/index.ts';
import { type Caller, type Instrument, millis, refuse } from './state.ts';

const whole = z.string().regex(/^\d+$/);
const amount = z.string().regex(/^\d+(\.\d+)?$/);
const word = z.string().regex(/^0x[0-9a-f]{64}$/);

const Wire = z.strictObject({
  sub_account_id: whole,
  is_market: z.boolean(),
  time_in_force: z.enum(['GOOD_TILL_TIME', 'IMMEDIATE_OR_CANCEL']),
  post_only: z.boolean(),
  reduce_only: z.boolean(),
  legs: z.tuple([
    z.strictObject({ instrument: z.string(), size: amount, limit_price: amount, is_buying_asset: z.boolean() }),
  ]),
  signature: z.strictObject({
    signer: z.string(),
    r: word,
    s: word,
    v: z.literal([27, 28]),
    expiration: whole,
    nonce: z.uint32(),
  }),
  metadata: z.strictObject({
    client_order_id: whole.refine((id) => BigInt(id) >> 63n === 1n),
    trigger: z
      .strictObject({
        trigger_type: z.enum(['TAKE_PROFIT', 'STOP_LOSS']),
        tpsl: z.strictObject({
          trigger_by: z.literal('MARK'),
          trigger_price: amount,
          close_position: z.literal(false),
        }),
      })
      .optional(),
  }),
});
type Wire = z.infer<typeof Wire>;

const fields = (list: string) =>
  list.split(',').map((field) => ({ type: field.split(' ')[0], name: field.split(' ')[1] }));
const TYPES = {
  Order: fields(
    'uint64 subAccountID,bool isMarket,uint8 timeInForce,bool postOnly,bool reduceOnly,OrderLeg[] legs,uint32 nonce,int64 expiration',
  ),
  OrderLeg: fields('uint256 assetID,uint64 contractSize,uint64 limitPrice,bool isBuyingContract'),
};

const FAULTS = {
  tick: [2064, 'Invalid limit price tick'],
  lot: [2065, 'Order size too granular'],
  trigger: [2112, 'Invalid trigger order'],
  funds: [2080, 'Insufficient margin to create order'],
} as const;

export async function recoverOrder(
  wire: Wire,
  { hash, decimals }: Pick<Instrument, 'hash' | 'decimals'>,
  chainId: number,
) {
  const [{ size, limit_price, is_buying_asset }] = wire.legs;
  const { r, s, v, nonce, expiration } = wire.signature;
  const units = (value: string, places: number) => BigInt(Big(value).times(`1e${places}`).toFixed(0));
  const leg = { assetID: BigInt(hash), contractSize: units(size, decimals), limitPrice: units(limit_price, 9) };
  const digest = hashTypedData({
    domain: { name: 'GRVT Exchange', version: '0', chainId },
    types: TYPES,
    primaryType: 'Order',
    message: {
      ...{ subAccountID: BigInt(wire.sub_account_id), isMarket: wire.is_market, nonce, expiration: BigInt(expiration) },
      ...{ timeInForce: wire.time_in_force === 'GOOD_TILL_TIME' ? 1 : 3, postOnly: wire.post_only },
      ...{ reduceOnly: wire.reduce_only, legs: [{ ...leg, isBuyingContract: is_buying_asset }] },
    },
  });
  const signer = await recoverAddress({ hash: digest, signature: { r: r as Hex, s: s as Hex, v: BigInt(v) } });
  return { digest, signer: signer.toLowerCase() };
}

export async function createOrder(caller: Caller, body) {
  const { state, account, key } = caller;
  const wire =
    Wire.safeParse(body.order).data ?? refuse(1003, 'Request could not be processed due to malformed syntax');
  const [leg] = wire.legs;
  const listing = state.listingOf(leg.instrument);
  const { digest, signer } = await recoverOrder(wire, listing, state.chainId);
  const expiresAt = millis(wire.signature.expiration);
  if (signer !== wire.signature.signer.toLowerCase()) refuse(2002, 'Signature does not match payload', 403);
  if (signer !== key.signer) refuse(2000, 'Signature is from an unauthorized signer', 403);
  if (!key.canTrade) refuse(1400, 'Signer does not have trade permission', 403);
  if (expiresAt <= state.clock()) refuse(2001, 'Signature has expired', 403);
  if (expiresAt > state.clock() + 30 * 86_400_000) refuse(2008, 'Signature expiration is too far ahead', 403);

  const receipt = { result: { ...wire, order_id: '0x00', state: { status: 'PENDING', reject_reason: 'UNSPECIFIED' } } };
  if (state.seen.has(digest)) return receipt;

  const { client_order_id: clientId, trigger } = wire.metadata;
  const order: NewOrder<Instrument> = {
    ...{ listing, signer, clientId, side: leg.is_buying_asset ? 'buy' : 'sell', reduceOnly: wire.reduce_only },
    ...{ size: Big(leg.size), price: Big(leg.limit_price), extra: { wire, expiresAt } },
    timeInForce: wire.time_in_force === 'IMMEDIATE_OR_CANCEL' ? 'ioc' : wire.post_only ? 'postOnly' : 'gtc',
    trigger: trigger && {
      kind: trigger.trigger_type === 'TAKE_PROFIT' ? 'tp' : 'sl',
      price: Big(trigger.tpsl.trigger_price),
    },
  };
  check(caller, wire, order);
  state.seen.add(digest);
  state.exchange.place(account, order);
  return receipt;
}

function check({ account }: Caller, wire: Wire, order: NewOrder<Instrument>) {
  const { listing, size, price, reduceOnly, clientId } = order;
  if (wire.is_market) refuse(2020, 'Market Order must always be supplied without a limit price');
  if (wire.post_only && order.timeInForce === 'ioc')
    refuse(2032, 'Post Only can only be set to true for GTT/AON orders');
  if (account.orders.some((each) => isLive(each) && each.clientId === clientId))
    refuse(2012, 'Client Order ID overlaps with existing active order');
  if (reduceOnly && sizeIn(account, listing).eq(0)) refuse(2400, 'Reduce only order with no position');
  if (reduceOnly && reducible(account, order).eq(0)) refuse(2401, 'Reduce only order must not increase position size');
  const fault = faultOf(account, order);
  if (fault) refuse(FAULTS[fault][0], FAULTS[fault][1]);
  if (!reduceOnly && size.times(price).lt(listing.minNotional)) refuse(2066, 'Order below minimum notional.');
}
