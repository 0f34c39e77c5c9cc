import Big from 'big.js';
import { encodeAbiParameters, getAddress, type Hex, keccak256, parseAbiParameters } from 'viem';
import * as z from 'zod';
import type { Decimal } from '../../lib/decimal.ts';
import type { JsonObject } from '../../lib/json.ts';
import type { Lot, OrderAction, PricedLot, QuoteAction, TransferAction, TriggerAction } from '../action.ts';
import { RefusedError } from '../errors.ts';
import type { Network } from '../venue.ts';
import { Wire } from './markets.ts';

export const CHAINS: Record<Network, number> = { mainnet: 1, testnet: 11_155_111 };

/** What an action's `context` holds. */
export const Placed = z.object({ subaccount: z.int() });
export const TradeContext = Placed.extend({ index: z.string(), restsUntil: z.number().optional() });
export const QuoteContext = Placed.extend({ rfqId: z.string(), quoteId: z.string() });
export const TransferContext = z.object({ owner: z.string(), own: z.array(z.string()), assetAddress: z.string() });

/** A request, and the bytes that the venue rebuilds from it to check the signature. */
export interface Encoded {
  method: string;
  params: JsonObject;
  subaccount: number;
  module: Hex;
  data: Hex;
}

export interface Envelope {
  nonce: string;
  /** In seconds. */
  expiry: number;
  owner: string;
  signer: string;
}

const TYPES = {
  Action: [
    { name: 'subaccountId', type: 'uint256' },
    { name: 'nonce', type: 'uint256' },
    { name: 'module', type: 'address' },
    { name: 'data', type: 'bytes' },
    { name: 'expiry', type: 'uint256' },
    { name: 'owner', type: 'address' },
    { name: 'signer', type: 'address' },
  ],
};
const MATCHING: Hex = '0xeB8d770ec18DB98Db922E9D83260A585b9F0DeAD';

export interface TypedAction {
  domain: { name: string; version: string; chainId: number; verifyingContract: Hex };
  types: Record<string, { name: string; type: string }[]>;
  primaryType: string;
  message: Record<string, unknown>;
}

export function typedAction(network: Network, { subaccount, module, data }: Encoded, envelope: Envelope): TypedAction {
  return {
    domain: { name: 'Matching', version: '1.0', chainId: CHAINS[network], verifyingContract: MATCHING },
    types: TYPES,
    primaryType: 'Action',
    message: {
      subaccountId: BigInt(subaccount),
      nonce: BigInt(envelope.nonce),
      module,
      data,
      expiry: BigInt(envelope.expiry),
      owner: getAddress(envelope.owner),
      signer: getAddress(envelope.signer),
    },
  };
}

export const signedParams = ({ params }: Encoded, { nonce, expiry, signer }: Envelope, signature: Hex): JsonObject => ({
  ...params,
  nonce,
  signer: getAddress(signer),
  signature,
  signature_expiry_sec: expiry,
});

/** Nanoseconds: the time, then six digits that keep two keys of one account apart. */
export const nonceAt = (time: number, salt: number): string =>
  `${Math.floor(time)}${String(salt % 1e6).padStart(6, '0')}`;

function scaled(value: Decimal): bigint {
  if (!Big(value).round(12).eq(value)) throw new RefusedError('other', `${value} has more than 12 decimals.`);
  return BigInt(Big(value).times('1e18').toFixed());
}

const ORDER = parseAbiParameters('address, uint256, int256, int256, uint256, uint256, bool');
const TIME_IN_FORCE = { gtc: 'gtc', ioc: 'ioc', postOnly: 'post_only' };

export function encodeOrder(action: OrderAction | TriggerAction, maxFee: Decimal): Encoded {
  const { market, side, size, price } = action;
  const { asset, subId } = Wire.parse(market.wire);
  const { subaccount } = Placed.parse(action.context);
  const manner =
    action.type === 'order'
      ? {
          order_type: 'limit',
          time_in_force: TIME_IN_FORCE[action.timeInForce],
          reduce_only: action.reduceOnly || undefined,
        }
      : {
          order_type: 'market',
          reduce_only: true,
          trigger_type: action.kind === 'tp' ? 'takeprofit' : 'stoploss',
          trigger_price: action.triggerPrice,
          trigger_price_type: 'mark',
        };
  return {
    method: 'private/order',
    params: { subaccount_id: subaccount, ...wireLot(action), limit_price: price, max_fee: maxFee, ...manner },
    subaccount,
    module: '0xB8D20c2B7a1Ad2EE33Bc50eF10876eD3035b5e7b',
    data: encodeAbiParameters(ORDER, [
      getAddress(asset),
      BigInt(subId),
      scaled(price),
      scaled(size),
      scaled(maxFee),
      BigInt(subaccount),
      side === 'buy',
    ]),
  };
}

export const wireLot = ({ market, side, size }: Lot): JsonObject => ({
  instrument_name: market.id,
  direction: side,
  amount: size,
});

/** By code unit, as the venue hashes them: `100000-C` comes before `90000-C`. */
export const inVenueOrder = <T extends Lot>(lots: T[]): T[] =>
  lots.toSorted((a, b) => (a.market.id < b.market.id ? -1 : 1));

const LEGS = parseAbiParameters('(address, uint256, uint256, int256)[]');
const EXECUTION = parseAbiParameters('bytes32, uint256');

/** We take only quotes whose maker sells the lots as asked, and amounts are signed from the maker's side. */
function hashedLeg({ market, side, size, price }: PricedLot): [Hex, bigint, bigint, bigint] {
  const { asset, subId } = Wire.parse(market.wire);
  return [getAddress(asset), BigInt(subId), scaled(price), side === 'buy' ? -scaled(size) : scaled(size)];
}

export function encodeQuote({ lots, maxFee, context }: QuoteAction): Encoded {
  const { subaccount, rfqId, quoteId } = QuoteContext.parse(context);
  const sorted = inVenueOrder(lots);
  const legs = sorted.map((lot) => ({ ...wireLot(lot), price: lot.price }));
  return {
    method: 'private/execute_quote',
    params: { subaccount_id: subaccount, rfq_id: rfqId, quote_id: quoteId, direction: 'buy', legs, max_fee: maxFee },
    subaccount,
    module: '0x9371352CCef6f5b36EfDFE90942fFE622Ab77F1D',
    data: encodeAbiParameters(EXECUTION, [
      keccak256(encodeAbiParameters(LEGS, [sorted.map(hashedLeg)])),
      scaled(maxFee),
    ]),
  };
}

const TRANSFER = parseAbiParameters('uint256, uint256, address, uint256, uint256, uint256');

/** Never to a new subaccount, and never for a fee. */
export function encodeTransfer({ from, to, asset, amount, context }: TransferAction): Encoded {
  const address = getAddress(TransferContext.parse(context).assetAddress);
  return {
    method: 'private/transfer_spot',
    params: {
      subaccount_id: Number(from),
      to_subaccount_id: Number(to),
      new_subaccount_manager: 0,
      asset_name: asset,
      sub_id: 0,
      amount,
      max_fee_usd: '0',
    },
    subaccount: Number(from),
    module: '0x01259207A40925b794C8ac320456F7F6c8FE2636',
    data: encodeAbiParameters(TRANSFER, [BigInt(to), 0n, address, 0n, scaled(amount), 0n]),
  };
}

/** All that we ever ask for. Code 11, `transfer:all`, would reach other owners. */
const SCOPE_CODES = { 'trade:all': 2n, 'transfer:existing_subaccount': 12n };
export type Scope = keyof typeof SCOPE_CODES;

const GRANT = parseAbiParameters('address, uint256, uint256[], uint256[]');

/** For every subaccount, present and future. With no scopes it retires the key. `until` is in seconds. */
export function encodeGrant(grant: {
  owner: string;
  key: string;
  until: number;
  scopes: Scope[];
  label?: string;
}): Encoded {
  const { until, scopes, label } = grant;
  const key = getAddress(grant.key);
  return {
    method: 'private/set_session_key',
    params: {
      wallet: getAddress(grant.owner),
      public_session_key: key,
      expiry_sec: until,
      subaccount_ids: null,
      protocol_scopes: scopes,
      offchain_scopes: scopes.length > 0 ? ['account_info'] : [],
      label,
    },
    subaccount: 0,
    module: '0xe330CF64ff6EbF41699aad344Cb21d78db1D2bb6',
    data: encodeAbiParameters(GRANT, [key, BigInt(until), scopes.map((scope) => SCOPE_CODES[scope]), []]),
  };
}
