import { equity, faultOf, isLive } from '../exchange/index.ts';
import { authorize, checkReceiveTime, fromX18, refuse, type State } from './state.ts';

const ORDER = 'Order(bytes32 sender,int128 priceX18,int128 amount,uint64 expiration,uint64 nonce,uint128 appendix)';
const CANCELLATION = 'Cancellation(bytes32 sender,uint32[] productIds,bytes32[] digests,uint64 nonce)';
const LINK_SIGNER = 'LinkSigner(bytes32 sender,bytes32 signer,uint64 nonce)';

const FAULTS = { tick: 2000, lot: 2001, funds: 2006 };
const ENDINGS = { wouldCross: 2008, unmatched: 2056, nothingToReduce: 2064 };

/** A change of signer cancels the stops that wait. */
export function setSigner(state: State, name: string, signer: string) {
  state.signers.set(name, signer);
  for (const order of state.exchange.accountOf(name).orders)
    if (order.status === 'untriggered') order.status = 'cancelled';
}

function triggerOf(condition, side: string) {
  const [[rule, price]] = Object.entries<string>(condition.price_trigger.price_requirement);
  if (!/^(oracle|last|mid)_price_(above|below)$/.test(rule)) refuse(2999, 'Unknown trigger.');
  const firesAbove = rule.endsWith('above');
  return { kind: (side === 'buy' ? !firesAbove : firesAbove) ? 'tp' : 'sl', price: fromX18(price) };
}

async function placeOrder(state: State, host: string, { product_id, order: wire, signature, trigger: condition }) {
  const listing = state.product(product_id);
  const book = `0x${product_id.toString(16).padStart(40, '0')}`;
  const { digest, signer, account } = await authorize(state, ORDER, wire, signature, book);
  checkReceiveTime(state, BigInt(wire.nonce) >> 20n);
  if (Number(wire.expiration) * 1000 < state.clock()) refuse(2004, 'The order has expired.');
  // Only a live order is remembered, so one that has ended would run again.
  if (account.orders.some((each) => isLive(each) && each.clientId === digest)) refuse(2013, 'Digest already exists.');

  const bits = Number(wire.appendix);
  if (bits % 256 !== 1) refuse(2095, 'Invalid appendix version.');
  const [timeInForce, reduceOnly] = [['gtc', 'ioc', 'fok', 'postOnly'][(bits >> 9) & 3], Boolean(bits & 2048)];
  const isTrigger = host === 'trigger';
  if (bits >> 12 !== Number(isTrigger) || Boolean(condition) !== isTrigger) refuse(2999, 'Invalid trigger bits.');
  if (reduceOnly && timeInForce !== 'ioc') refuse(2067, 'Only taker orders can be reduce-only.');

  const [amount, price] = [fromX18(wire.amount), fromX18(wire.priceX18)];
  const side = amount.lt(0) ? 'sell' : 'buy';
  const order = {
    ...{ listing, signer, side, size: amount.abs(), price, timeInForce, reduceOnly, clientId: digest },
    trigger: condition && triggerOf(condition, side),
    extra: { wire, condition },
  };
  const fault = faultOf(account, order);
  if (FAULTS[fault]) refuse(FAULTS[fault], `Invalid order: ${fault}.`);
  if (timeInForce !== 'ioc' && order.size.times(price).lt(100)) refuse(2094, 'The order is too small.');
  const { status, filled } = state.exchange.place(account, order);
  if (ENDINGS[status] && filled.eq(0)) refuse(ENDINGS[status], `The order ended: ${status}.`);
  return { digest };
}

/** Each host knows only its own orders. */
async function cancelOrders(state: State, host: string, { tx, signature }) {
  const { signer, account } = await authorize(state, CANCELLATION, tx, signature);
  checkReceiveTime(state, BigInt(tx.nonce) >> 20n);
  const status = host === 'trigger' ? 'untriggered' : 'open';
  const cancelled_orders = tx.digests.map((digest: string, index: number) => {
    const order = account.orders.find(
      (each) => each.clientId === digest && each.listing.id === tx.productIds[index] && each.status === status,
    );
    return state.exchange.cancel(account, order, signer) ? { digest } : refuse(2020, 'Order not found.');
  });
  return host === 'trigger' ? undefined : { cancelled_orders };
}

async function linkSigner(state: State, _: string, { tx, signature }) {
  const { signer, owner, account } = await authorize(state, LINK_SIGNER, tx, signature);
  if (state.quirks.onlyOwnerLinks && signer !== owner) refuse(2028, 'The signature does not match the sender.');
  const nonce = state.nonces.get(owner) ?? 0;
  if (tx.nonce !== String(nonce)) refuse(2022, 'Invalid nonce.');
  if (equity(account).lt(5)) refuse(2025, 'The subaccount needs 5 USDT0.');
  state.nonces.set(owner, nonce + 1);
  setSigner(state, account.owner, tx.signer.slice(0, 42));
}

export function execute(state: State, host: string, body) {
  const [[name, params]] = Object.entries(body);
  const action = { place_order: placeOrder, cancel_orders: cancelOrders, link_signer: linkSigner }[name];
  return action ? action(state, host, params) : refuse(2999, `Unknown action ${name}.`);
}
