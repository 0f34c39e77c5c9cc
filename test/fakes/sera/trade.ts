import { randomUUID } from 'node:crypto';
import Big from 'big.js';
import { zeroAddress } from 'viem';
import { atoms, CHAIN_ID, PAIRS, packed, ROUTER, rateOf, refuse, requireSigner, type State, token } from './state.ts';

const COOLDOWN = 300_000;
const UUID4 = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
const coded = (error_code: string, status = 400) => refuse(status, { error_code, detail: 'Rejected' });

function record(state: State, order) {
  const row = { status: 'pending', filled_base_amount: '0', filled_quote_amount: '0', error_code: null, ...order };
  state.orders.push(Object.assign(row, { created_at: new Date(state.clock()).toISOString() }));
  return row;
}

export async function place(state: State, body) {
  const { side, amount, price, order_id, uuid_int, expiration } = body;
  const owner = body.owner_address.toLowerCase();
  const [base, quote] = [token(body.from_address)?.symbol, token(body.to_address)?.symbol];
  const symbol = `${base}/${quote}`;
  if (!PAIRS.includes(symbol)) refuse(400, 'PAIR_INACTIVE');
  if (![amount, price].every((text) => /^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(text))) coded('INVALID_DECIMAL_FORMAT');
  if (/\.\d{3}/.test(amount) || /\.\d{7}/.test(price)) coded('INVALID_PRECISION');
  if (!UUID4.test(order_id) || uuid_int !== packed(order_id, state.health.executor_id)) refuse(400, 'Bad uuid_int');
  const life = expiration - state.seconds();
  if (!Number.isInteger(expiration) || life <= 0 || life > 365 * 86400 - 300) refuse(422, 'Bad expiration');

  const sides = [
    { symbol: base, raw: atoms(amount, base) },
    { symbol: quote, raw: atoms(Big(amount).times(price), quote) },
  ];
  const [from, to] = side === 'ask' ? sides : sides.toReversed();
  const message = {
    ...{ user: owner, expiration, feeBps: 0, recipient: zeroAddress, initialDepositAmount: 0n, uuid: BigInt(uuid_int) },
    ...{ fromToken: token(from.symbol).address, toToken: token(to.symbol).address },
    ...{ fromAmount: from.raw, toAmount: to.raw },
  };
  await requireSigner(owner, 'Order', message, body.signature);
  if (state.orders.some(({ trade_id }) => trade_id === order_id)) refuse(409, 'Replay');
  if (from.raw < atoms(token(from.symbol).min_trade_amount, from.symbol)) coded('AMOUNT_BELOW_MIN');
  const purse = state.purse(owner, from.symbol);
  if (purse.available < from.raw) coded('INSUFFICIENT_EQUITY');

  purse.available -= from.raw;
  purse.frozen += from.raw;
  const row = { trade_id: order_id, uuid_int, symbol, side, price, remaining_amount: amount };
  record(state, { ...row, own: { owner, type: 'limit', from, to } });
  const traded = { market: symbol, side: side === 'bid' ? 'buy' : 'sell', size: amount, price };
  state.executed.push({ owner, signer: owner, type: 'order', orderId: order_id, ...traded });
  match(state);
  return { status: 201, json: { order_id } };
}

/** Settles each resting order that the rate has reached, at its own price, for a fee of 0.1% in the quote token. */
export function match(state: State) {
  for (const order of state.orders.filter(({ status, own }) => status === 'pending' && own.type === 'limit')) {
    const { trade_id, price, remaining_amount: quantity, own } = order;
    const [base, quote] = order.symbol.split('/');
    if (rateOf(state, base, quote).cmp(price) === (order.side === 'bid' ? 1 : -1)) continue;
    state.purse(own.owner, own.from.symbol).frozen -= own.from.raw;
    state.purse(own.owner, own.to.symbol).available += own.to.raw;
    const value = Big(quantity).times(price);
    Object.assign(order, { status: 'settled', filled_base_amount: quantity, filled_quote_amount: value.toFixed() });
    state.fills.push({
      ...{ maker_order_id: trade_id, taker_order_id: randomUUID(), quantity, price, own },
      ...{ settlement_status: 'settled', tx_hash: `0x${trade_id}`, timestamp: new Date(state.clock()).toISOString() },
      settlement_economics: { fees_paid: [{ token: quote, amount: value.div(1000).toFixed() }] },
    });
  }
}

const isCooling = (state: State, order) => state.clock() - Date.parse(order.created_at) < COOLDOWN;

function withdraw(state: State, order) {
  const { owner, from } = order.own;
  order.status = 'cancelled';
  state.purse(owner, from.symbol).frozen -= from.raw;
  state.purse(owner, from.symbol).available += from.raw;
  state.executed.push({ owner, signer: owner, type: 'cancel', market: order.symbol, orderId: order.trade_id });
}

export async function cancel(state: State, { owner_address: owner, order_id, uuid_int, signature }) {
  await requireSigner(owner, 'CancelOrder', { owner, orderId: BigInt(uuid_int) }, signature);
  const order = state.orders.find((each) => each.trade_id === order_id && each.own.owner === owner.toLowerCase());
  if (order?.status !== 'pending' || order.uuid_int !== uuid_int) refuse(400, 'Order is not open');
  if (isCooling(state, order)) refuse(429, 'Cancel cooldown');
  withdraw(state, order);
  return { json: { status: 'ok' } };
}

export function cancelAll(state: State, owner: string) {
  const open = state.orders.filter(({ status, own }) => status === 'pending' && own.owner === owner);
  const ids = (cooling: boolean) =>
    open.filter((order) => isCooling(state, order) === cooling).map(({ trade_id }) => trade_id);
  for (const order of open) if (!isCooling(state, order)) withdraw(state, order);
  return { json: { cancelled: ids(false), failed: [], skipped_cooldown: ids(true), total: open.length } };
}

/** Gives 0.2% less than the reference rate. What the vault lacks comes from the wallet, by a permit. */
export function quote(state: State, body) {
  const [from, to] = [token(body.from_token), token(body.to_token)];
  if (!/^\d+$/.test(body.from_amount) || body.gas_mode !== 'receive_less') refuse(422, 'Bad quote request');
  if (to.symbol === 'IDRT') refuse(400, { success: false, error: 'no_liquidity' });
  const { owner_address: owner, from_amount, expiration: deadline } = body;
  const out = Big(from_amount)
    .times(`1e-${from.decimals}`)
    .times(rateOf(state, from.symbol, to.symbol))
    .times('0.998');
  const lacking = BigInt(from_amount) - state.purse(owner, from.symbol).available;
  const deposit = String(lacking > 0n ? lacking : 0n);
  const uuid = randomUUID();
  const eip712 = {
    domain: { name: from.symbol, version: '2', chainId: CHAIN_ID, verifyingContract: from.address },
    primaryType: 'Permit',
    message: { owner, spender: ROUTER, value: deposit, nonce: 0, deadline },
  };
  const json = {
    uuid,
    route_params: {
      ...{ taker: owner, recipient: body.recipient, inputToken: from.address, outputToken: to.address, deadline },
      ...{ maxInputAmount: from_amount, minOutputAmount: String(atoms(out.round(2), to.symbol)) },
      ...{ initialDepositAmount: deposit, uuid: packed(uuid, state.health.executor_id) },
    },
    fee_breakdown: { gas_cost_usd: '0.10', gas_cost_from_token: '0.10' },
    expires_at: state.seconds() + 60,
    permit: lacking > 0n ? { permit_supported: true, permit_required: true, eip712 } : null,
  };
  state.knobs.alter(json);
  state.quotes.set(uuid, json);
  return { json };
}

export async function swap(state: State, body) {
  const quoted = state.quotes.get(body.uuid);
  if (!quoted || quoted.expires_at < state.seconds()) refuse(410, 'Quote gone');
  const { route_params: intent, permit } = quoted;
  const owner = intent.taker;
  await requireSigner(owner, 'Intent', intent, body.signature);
  if (permit) {
    const message = { ...permit.eip712.message, deadline: body.permit_deadline };
    await requireSigner(owner, 'Permit', message, body.permit_signature, permit.eip712.domain);
  }
  if (!state.quotes.delete(body.uuid)) refuse(410, 'Quote gone');

  const [from, to] = [token(intent.inputToken), token(intent.outputToken)];
  const [purse, deposit] = [state.purse(owner, from.symbol), BigInt(intent.initialDepositAmount)];
  if (purse.wallet < deposit) coded('INSUFFICIENT_EQUITY');
  purse.wallet -= deposit;
  purse.available -= BigInt(intent.maxInputAmount) - deposit;
  state.purse(intent.recipient, to.symbol).wallet += BigInt(intent.minOutputAmount);

  const status = state.knobs.settles ? 'settled' : 'matched';
  const { trade_id } = record(state, {
    trade_id: randomUUID(),
    uuid_int: intent.uuid,
    status,
    own: { owner, type: 'swap' },
  });
  const size = Big(intent.maxInputAmount).times(`1e-${from.decimals}`).toFixed();
  state.executed.push({
    owner,
    signer: owner,
    type: 'order',
    market: `${from.symbol}/${to.symbol}`,
    side: 'sell',
    size,
  });
  return { json: { success: true, trade_id, status } };
}
