import Big from 'big.js';
import { hashTypedData } from 'viem';
import { privateKeyToAddress } from 'viem/accounts';
import { describe, expect, test } from 'vitest';
import * as z from 'zod';
import { createApi, passFor } from '../../src/venues/derive/api.ts';
import { signAction, signEncoded } from '../../src/venues/derive/sign.ts';
import {
  encodeGrant,
  encodeOrder,
  encodeQuote,
  encodeTransfer,
  inVenueOrder,
  typedAction,
  wireLot,
} from '../../src/venues/derive/wire.ts';
import { loadVectors } from './load.ts';

const { cases } = loadVectors('derive');

const SCOPES = { 2: 'trade:all', 12: 'transfer:existing_subaccount' };
const plain = (value) => Big(value).toFixed();
const DECIMALS = ['amount', 'price', 'limit_price', 'max_fee', 'trigger_price'];
const normal = (body) =>
  JSON.parse(JSON.stringify(body, (key, value) => (DECIMALS.includes(key) ? plain(value) : value)));

function marketOf({ instruments = [] }, id) {
  const row = instruments.find(({ instrument_name }) => instrument_name === id);
  return { id, wire: { asset: row?.base_asset_address, subId: row?.base_asset_sub_id, baseFee: '0' } };
}

/** Each gives nothing for a case of a kind that the bot never signs. */
const ENCODERS = {
  order(input, params) {
    const { direction: side, amount: size, limitPrice: price, triggerType, timeInForce, reduceOnly } = params;
    const shared = {
      market: marketOf(input, params.instrumentName),
      side,
      size,
      price,
      context: { subaccount: params.subaccountId },
    };
    const action = triggerType
      ? {
          ...shared,
          type: 'trigger',
          kind: triggerType === 'stoploss' ? 'sl' : 'tp',
          triggerPrice: params.triggerPrice,
        }
      : { ...shared, type: 'order', reduceOnly, timeInForce: timeInForce === 'post_only' ? 'postOnly' : timeInForce };
    const encoded = encodeOrder(action, params.maxFee);
    // The bot sends neither of these, and neither is signed.
    if (timeInForce === 'fok') encoded.params.time_in_force = 'fok';
    if (params.orderType === 'market' && !triggerType) encoded.params.order_type = 'market';
    return encoded;
  },
  executeQuote(input, { quote, maxFee, subaccountId }) {
    if (quote.direction !== 'sell') return undefined;
    const lots = quote.legs.map((leg) => ({
      market: marketOf(input, leg.instrument_name),
      side: leg.direction,
      size: leg.amount,
      price: leg.price,
    }));
    return encodeQuote({
      lots,
      maxFee,
      context: { subaccount: subaccountId, rfqId: quote.rfq_id, quoteId: quote.quote_id },
    });
  },
  transferSpot({ owner, spotAsset }, { subaccountId, toSubaccountId, asset, amount }) {
    const context = { owner, own: [], assetAddress: spotAsset.address };
    return encodeTransfer({ from: String(subaccountId), to: String(toSubaccountId), asset, amount, context });
  },
  setSessionKey({ owner }, { publicSessionKey: key, expirySec: until, protocolScopes, subaccountIds, label }) {
    const scopes = protocolScopes.map((code) => SCOPES[code]);
    return subaccountIds || scopes.includes(undefined) ? undefined : encodeGrant({ owner, key, until, scopes, label });
  },
};

describe.each(cases)('$name', ({ input, expected }) => {
  const { network, owner, privateKey, params } = input;
  const encoded = ENCODERS[input.operation]?.(input, params);

  test('authenticates as the SDK does', async () => {
    const requests = [];
    const http = async (request) => requests.push(request) && { status: 200, headers: {}, text: '{"result":1}' };
    const call = createApi({ network, http }).asOwner(owner.toLowerCase(), await passFor(privateKey, input.nowMs));
    await call(expected.url.split('/v3/')[1], {}, z.number());
    expect(requests).toMatchObject([{ url: expected.url, headers: expected.headers }]);
  });

  if (encoded) {
    test('signs and sends what the SDK does', async () => {
      const envelope = {
        owner,
        signer: privateKeyToAddress(privateKey),
        nonce: params.nonce,
        expiry: params.signatureExpirySec,
      };
      expect([encoded.module, encoded.data]).toEqual([expected.module, expected.data]);
      expect(hashTypedData(typedAction(network, encoded, envelope))).toBe(expected.digest);
      expect(expected.url.endsWith(encoded.method)).toBe(true);
      const body = await signEncoded(network, encoded, envelope, privateKey);
      const unsigned = { label: params.label, enable_taker_protection: params.enableTakerProtection };
      expect(normal({ ...body, ...unsigned })).toEqual(normal(expected.body));
    });
  }

  if (input.operation === 'cancel') {
    test('cancels with the same body', async () => {
      const action = {
        type: 'cancel',
        market: { id: params.instrumentName },
        orderId: params.orderId,
        context: { subaccount: params.subaccountId },
      };
      const { payload } = await signAction(network, action, {}, { now: input.nowMs });
      expect(JSON.parse(payload).params).toEqual(expected.body);
    });
  }

  if (input.operation === 'sendRfq') {
    test('puts the legs in the same order', () => {
      const lots = params.legs.map((leg) => ({
        market: { id: leg.instrumentName },
        side: leg.direction,
        size: leg.amount,
      }));
      expect(normal(inVenueOrder(lots).map(wireLot))).toEqual(normal(expected.body.legs));
    });
  }
});
