import { randomUUID } from 'node:crypto';
import Big from 'big.js';
import { faultOf, freeMargin } from '../exchange/index.ts';
import { baseFee } from './public.ts';
import { orderRow, subaccountOf } from './reads.ts';
import { type Caller, checksummed, e18, encode, requireScope, verify } from './signature.ts';
import { CASH_ASSET, checkUniverse, FEES, invalid, refuse, type State } from './state.ts';

const SCOPES = { admin: 0, withdraw: 1, 'trade:all': 2, 'transfer:all': 11, 'transfer:existing_subaccount': 12 };
const FAULTS = {
  tick: [11013, 'Invalid limit price'],
  lot: [11012, 'Invalid amount'],
  trigger: [11051, 'Trigger price is on the wrong side'],
  funds: [11000, 'Insufficient funds'],
};
const ENDINGS = {
  unmatched: [11009, 'Zero liquidity for market or IOC/FOK order'],
  wouldCross: [11008, 'Post only order cannot cross the market'],
  nothingToReduce: [11025, 'Reduce only order would increase the position'],
};

export function writeMethods(state: State, caller: Caller) {
  const { exchange, clock } = state;
  const { wallet } = caller;

  function cancel(params, status: string) {
    requireScope(state, caller, 'trade:all');
    const subaccount = subaccountOf(state, caller, params.subaccount_id);
    const order = subaccount.account.orders.find(({ id }) => String(id) === params.order_id);
    if (order?.status === 'cancelled') refuse(11003, 'Already cancelled');
    if (order?.status === 'filled') refuse(11004, 'Already filled');
    if (order?.status !== status || (status === 'open' && order.listing.name !== params.instrument_name))
      refuse(11006, 'Does not exist');
    exchange.cancel(subaccount.account, order, caller.signer);
    return orderRow(subaccount, order);
  }

  return {
    cancel: (params) => cancel(params, 'open'),
    cancel_trigger_order: (params) => cancel(params, 'untriggered'),

    async order(body) {
      const subaccount = subaccountOf(state, caller, body.subaccount_id);
      const listing = state.listing(body.instrument_name);
      if (clock() > body.reject_timestamp) refuse(11022, 'Order arrived after its reject timestamp');
      const data = encode('address, uint256, int256, int256, uint256, uint256, bool', [
        ...[listing.asset, BigInt(listing.subId), e18(body.limit_price), e18(body.amount), e18(body.max_fee)],
        ...[BigInt(subaccount.id), body.direction === 'buy'],
      ]);
      const signer = await verify(state, wallet, 'trade', data, body);
      requireScope(state, { wallet, signer }, 'trade:all');
      checkUniverse(subaccount, listing);

      const timeInForce =
        body.order_type === 'market' ? 'ioc' : { gtc: 'gtc', ioc: 'ioc', post_only: 'postOnly' }[body.time_in_force];
      if (!timeInForce) invalid('time_in_force');
      if (body.reduce_only && timeInForce !== 'ioc')
        refuse(11024, 'Reduce only is not supported with this time in force');
      if (body.reduce_only && listing.kind === 'spot') refuse(11025, 'Reduce only is not supported on spot');
      if (body.trigger_type && body.trigger_price_type !== 'mark') refuse(11053, 'Unsupported trigger price type');
      if (Big(body.amount).lt(listing.minimum)) refuse(11012, 'Invalid amount');
      const perOrder = timeInForce === 'postOnly' ? 0 : Big(baseFee(listing)).div(listing.lot);
      if (state.index(listing.base).times(FEES.takerFee).times(2).plus(perOrder).gt(body.max_fee))
        refuse(11023, 'Max fee too low');

      const kind = { stoploss: 'sl', takeprofit: 'tp' }[body.trigger_type];
      const wanted = {
        ...{ listing, signer, timeInForce, side: body.direction, size: Big(body.amount), price: Big(body.limit_price) },
        ...{
          reduceOnly: body.reduce_only,
          trigger: kind && { kind, price: Big(body.trigger_price) },
          clientId: body.label,
        },
        extra: { nonce: body.nonce, expiry: body.signature_expiry_sec },
      };
      const fault = faultOf(subaccount.account, wanted);
      if (fault) refuse(...FAULTS[fault]);
      const order = exchange.place(subaccount.account, wanted);
      if (order.filled.eq(0) && ENDINGS[order.status]) {
        order.extra = { ...order.extra, refused: true };
        refuse(...ENDINGS[order.status]);
      }
      return { order: orderRow(subaccount, order), trades: [] };
    },

    async set_session_key(body) {
      const address = checksummed(body.public_session_key);
      const codes = body.protocol_scopes.map((scope) => BigInt(SCOPES[scope]));
      const data = encode('address, uint256, uint256[], uint256[]', [
        address,
        BigInt(body.expiry_sec),
        codes,
        body.subaccount_ids ?? [],
      ]);
      const signer = await verify(state, checksummed(body.wallet), 'setSessionKey', data, body);
      requireScope(state, { wallet, signer }, 'set_session_key');
      if (BigInt(body.nonce) <= (state.lastGrantNonce.get(wallet) ?? 0n)) refuse(11018, 'Nonce must increase');
      if (body.expiry_sec < clock() / 1000 + 300) refuse(14039, 'Session key expiry is too soon');
      state.lastGrantNonce.set(wallet, BigInt(body.nonce));
      const { expiry_sec: expiry, protocol_scopes: scopes, offchain_scopes: offchain, label = '' } = body;
      state.keys.set(address, { wallet, address, expiry, scopes, offchain, label });
      return { public_session_key: body.public_session_key, expiry_sec: expiry };
    },

    async transfer_spot(body) {
      const from = subaccountOf(state, caller, body.subaccount_id);
      if (body.asset_name !== 'USDC') invalid('asset_name');
      const data = encode('uint256, uint256, address, uint256, uint256, uint256', [
        ...[BigInt(body.to_subaccount_id), BigInt(body.new_subaccount_manager), CASH_ASSET, BigInt(body.sub_id)],
        ...[e18(body.amount), e18(body.max_fee_usd)],
      ]);
      const signer = await verify(state, wallet, 'transfer', data, body);
      requireScope(state, { wallet, signer }, 'transfer:existing_subaccount');
      const to = subaccountOf(state, caller, body.to_subaccount_id);
      if (BigInt(body.nonce) <= from.lastNonce) refuse(11018, 'Nonce must increase');
      if (freeMargin(from.account).lt(body.amount)) refuse(11000, 'Insufficient funds');
      from.lastNonce = BigInt(body.nonce);
      from.account.cash = from.account.cash.minus(body.amount);
      to.account.cash = to.account.cash.plus(body.amount);
      const op_uuid = randomUUID();
      state.transfers.push({
        ...{ operation_id: op_uuid, from_subaccount_id: from.id, to_subaccount_id: to.id, asset: 'USDC' },
        ...{ amount: body.amount, timestamp: Math.floor(clock() / 1000) * 1000, batch_status: 'Settled' },
      });
      return { operation_id: state.transfers.length, op_uuid };
    },
  };
}
