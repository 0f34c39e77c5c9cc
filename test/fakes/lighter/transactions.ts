import Big from 'big.js';
import { recoverMessageAddress } from 'viem';
import { faultOf, isLive, type NewOrder, sizeIn } from '../exchange/index.ts';
import { type Holder, type Market, NO_KEY, orderIndex, refuseUnless, type Slot, type State } from './state.ts';
import { fromBytes, hash, verify } from './verify.ts';

const BODIES = {
  8: 'PubKey L1Sig',
  14: 'MarketIndex ClientOrderIndex BaseAmount Price IsAsk Type TimeInForce ReduceOnly TriggerPrice OrderExpiry',
  15: 'MarketIndex Index',
  20: 'MarketIndex InitialMarginFraction MarginMode',
};
const [MINUTE, DAY] = [60_000, 86_400_000];

/** What the sequencer does with a transaction that the API accepted. It may give an error code. */
type Run = () => number | undefined;

function parse(type: string, info: string) {
  refuseUnless(BODIES[type], 20001, 'invalid param tx_type');
  const tx = JSON.parse(info);
  const names = `AccountIndex ApiKeyIndex ${BODIES[type]} ExpiredAt Nonce Sig L2TxAttributes`.split(' ');
  refuseUnless(Object.keys(tx).join() === names.join(), 21501, 'invalid tx info');
  for (const name of names.filter((each) => !/Sig|PubKey|Attributes/.test(each))) {
    const [, digits] = new RegExp(`"${name}":(\\d+),`).exec(info) ?? [];
    refuseUnless(digits, 21501, `invalid tx info: ${name}`);
    if (name === 'Index') tx.Index = BigInt(digits);
  }
  refuseUnless(['null', '{"4":1}'].includes(JSON.stringify(tx.L2TxAttributes)), 21501, 'invalid attributes');
  return tx;
}

function digestOf(chainId: number, type: string, tx) {
  const body =
    type === '8' ? fromBytes(Buffer.from(tx.PubKey, 'base64')) : BODIES[type].split(' ').map((name) => tx[name]);
  const digest = hash([chainId, type, tx.Nonce, tx.ExpiredAt, tx.AccountIndex, tx.ApiKeyIndex, ...body].map(BigInt));
  return tx.L2TxAttributes ? hash([...digest, ...hash([4, 1, 0, 0, 0, 0, 0, 0].map(BigInt))]) : digest;
}

export async function sendTx(state: State, form: URLSearchParams) {
  const type = form.get('tx_type');
  const tx = parse(type, form.get('tx_info'));
  const newKey = type === '8' ? Buffer.from(tx.PubKey, 'base64').toString('hex') : undefined;
  const consenter = newKey && (await consenterOf(tx, newKey));

  const holder = state.holderAt(tx.AccountIndex);
  const slot: Slot = holder.slots.get(tx.ApiKeyIndex) ?? { key: NO_KEY, nonce: 0 };
  const signer = newKey && newKey !== NO_KEY ? newKey : slot.key;
  const digest = digestOf(state.chainId, type, tx);
  refuseUnless(signer !== NO_KEY, 21109, 'api key not found');
  refuseUnless(verify(signer, digest, Buffer.from(tx.Sig, 'base64')), 21120, 'invalid signature');
  refuseUnless(tx.ExpiredAt > state.clock(), 20001, 'invalid param ExpiredAt');
  const nonceFits = tx.L2TxAttributes ? tx.Nonce >= slot.nonce && tx.Nonce < 2 ** 47 - 1 : tx.Nonce === slot.nonce;
  refuseUnless(nonceFits, 21104, 'invalid nonce');

  const run = newKey
    ? changeKey(state, holder, slot, newKey, consenter)
    : { 14: order, 15: cancel, 20: leverage }[type](state, holder, slot, tx);
  slot.nonce = tx.Nonce + 1;
  holder.slots.set(tx.ApiKeyIndex, slot);

  const txHash = Buffer.from(BigUint64Array.from(digest).buffer).toString('hex');
  state.transactions.set(txHash, { status: 1, event_info: '' });
  const execute = () => {
    const code = run();
    const ae = code ? JSON.stringify({ code, message: 'rejected by the sequencer' }) : '';
    state.transactions.set(txHash, { status: 2, event_info: JSON.stringify({ ae }) });
  };
  if (state.queue) state.queue.push(execute);
  else execute();
  return { tx_hash: txHash, predicted_execution_time_ms: state.clock() + 300 };
}

async function consenterOf(tx, key: string) {
  const [nonce, account, slot] = [tx.Nonce, tx.AccountIndex, tx.ApiKeyIndex].map((n) =>
    n.toString(16).padStart(16, '0'),
  );
  const message = `Register Lighter Account\n\npubkey: 0x${key}\nnonce: 0x${nonce}\naccount index: 0x${account}\napi key index: 0x${slot}\nOnly sign this message for a trusted client!`;
  return (await recoverMessageAddress({ message, signature: tx.L1Sig }).catch(() => '')).toLowerCase();
}

function changeKey({ exchange }: State, holder: Holder, slot: Slot, key: string, consenter: string): Run {
  refuseUnless(consenter === holder.address, 21504, 'fail to l1 signature');
  refuseUnless(exchange.accountOf(holder.name).cash.gt(0), 21126, 'account has no collateral');
  return () => void Object.assign(slot, { key });
}

function order({ exchange, listingAt, clock }: State, holder: Holder, slot: Slot, tx): Run {
  const [account, listing] = [exchange.accountOf(holder.name), listingAt(tx.MarketIndex)];
  const kind = { 2: 'sl', 4: 'tp' }[tx.Type];
  const given: NewOrder<Market> = {
    ...{ listing, signer: slot.key, side: tx.IsAsk ? 'sell' : 'buy', reduceOnly: tx.ReduceOnly === 1 },
    size: Big(listing.lot).times(tx.BaseAmount),
    price: Big(listing.tick).times(tx.Price),
    timeInForce: (['ioc', 'gtc', 'postOnly'] as const)[tx.TimeInForce],
    trigger: kind && { kind, price: Big(listing.tick).times(tx.TriggerPrice) },
    clientId: String(tx.ClientOrderIndex),
  };
  const isImmediate = given.timeInForce === 'ioc';
  const life = tx.OrderExpiry - clock();
  const fitsType = tx.Type === 0 ? given.timeInForce : isImmediate && (kind || tx.Type === 1);

  refuseUnless(fitsType && tx.TriggerPrice > 0 === Boolean(kind), 20001, 'invalid param order type');
  refuseUnless(tx.IsAsk < 2 && tx.ReduceOnly < 2 && tx.ClientOrderIndex < 2 ** 48, 20001, 'invalid param');
  refuseUnless(!slot.makerOnly || given.timeInForce === 'postOnly', 20001, 'maker-only key');
  refuseUnless(tx.BaseAmount > 0 && tx.BaseAmount < 2 ** 48, 21701, 'invalid base amount');
  refuseUnless(tx.Price > 0 && tx.Price < 2 ** 32, 21702, 'invalid price');
  refuseUnless(
    isImmediate && !kind ? tx.OrderExpiry === 0 : life >= 5 * MINUTE && life <= 30 * DAY,
    21711,
    'invalid expiry',
  );
  const isEnough = given.size.gte(listing.minSize) && given.size.times(given.price).gte(10);
  refuseUnless(isImmediate || isEnough, 21706, 'invalid order base or quote amount');
  const through = given.price
    .div(listing.mark)
    .minus(1)
    .times(tx.IsAsk ? -1 : 1);
  refuseUnless(tx.Type !== 0 || through.lte('0.05'), 21734, 'limit order price is too far from the mark price');
  refuseUnless(!account.orders.some(({ clientId }) => clientId === given.clientId), 21728, 'client order index exists');

  return () => {
    if (faultOf(account, given) === 'funds') return 21739;
    exchange.place(account, given);
  };
}

function cancel({ exchange, listingAt }: State, holder: Holder, slot: Slot, tx): Run {
  const [account, listing] = [exchange.accountOf(holder.name), listingAt(tx.MarketIndex)];
  const named = (each) => each.listing === listing && [orderIndex(each), BigInt(each.clientId)].includes(tx.Index);
  return () => (exchange.cancel(account, account.orders.find(named), slot.key) ? undefined : 21715);
}

function leverage({ exchange, listingAt }: State, holder: Holder, slot: Slot, tx): Run {
  const [account, listing] = [exchange.accountOf(holder.name), listingAt(tx.MarketIndex)];
  const wanted = Math.round(10_000 / tx.InitialMarginFraction);
  const inUse =
    !sizeIn(account, listing).eq(0) || account.orders.some((each) => each.listing === listing && isLive(each));
  refuseUnless(wanted >= 1 && wanted <= listing.maxLeverage && tx.MarginMode < 2, 20001, 'invalid param');
  refuseUnless(!inUse || holder.isolated.has(listing.index) === (tx.MarginMode === 1), 21132, 'margin mode change');
  return () => {
    holder.isolated[tx.MarginMode ? 'add' : 'delete'](listing.index);
    exchange.setLeverage(account, listing, wanted, slot.key);
    return undefined;
  };
}
