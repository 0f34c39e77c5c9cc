import Big from 'big.js';
import { zeroAddress } from 'viem';
import type { Executed } from '../venue.ts';
import { finish, place } from './engine.ts';
import { freeMargin, leverageOf } from './margin.ts';
import { type Body, type OrderWire, recoverSigner } from './signature.ts';
import { type Order, Refused, type State, type User } from './state.ts';

const DAY = 86_400_000;
const DONE = { type: 'default' };

type ActionOf<T> = Extract<Body['action'], { type: T }>;
type Caller = { state: State; user: User; signer: string };

export async function exchange(state: State, body: Body) {
  const signer = await recoverSigner(body, state.network);
  try {
    return { status: 'ok', response: run(state, body, signer) };
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return { status: 'err', response: error.message };
  }
}

function run(state: State, { action, nonce, expiresAfter }: Body, signer: string) {
  if (action.type === 'approveAgent') {
    if (!state.users.has(signer)) throw new Refused(`Must deposit before performing actions. User: ${signer}`);
    if (action.nonce !== nonce || expiresAfter !== undefined) throw new Refused('Invalid user-signed action.');
    useNonce(state, signer, nonce);
    return approveAgent(state, signer, action);
  }

  const agent = state.agents.get(signer);
  const user = state.users.get(agent && agent.validUntil > state.clock() ? agent.owner : signer);
  if (!user) throw new Refused(`User or API Wallet ${signer} does not exist.`);
  if (expiresAfter !== undefined && expiresAfter < state.clock()) throw new Refused('Action already expired');
  useNonce(state, signer, nonce);

  const caller = { state, user, signer };
  if (action.type === 'updateLeverage') return updateLeverage(caller, action);
  const statuses =
    action.type === 'order'
      ? action.orders.map((wire) => statusOf(wire.a, () => order(caller, wire, action.grouping)))
      : action.cancels.map(({ a, o }) => statusOf(a, () => cancel(caller, a, o)));
  return { type: action.type, data: { statuses } };
}

/** The only thing that stops a repeat: a client order id may be used any number of times. */
function useNonce(state: State, signer: string, nonce: number) {
  const used = state.nonces.get(signer) ?? [];
  if (used.includes(nonce)) throw new Refused(`Invalid nonce: duplicate nonce ${nonce}`);
  const inWindow = nonce > state.clock() - 2 * DAY && nonce < state.clock() + DAY;
  if (!inWindow || (used.length === 100 && nonce < Math.min(...used))) throw new Refused(`Invalid nonce: ${nonce}`);
  state.nonces.set(signer, [...used, nonce].sort((a, b) => a - b).slice(-100));
}

function statusOf(asset: number, attempt: () => unknown) {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return { error: `${error.message} asset=${asset}` };
  }
}

function listingOf(state: State, asset: number) {
  const listing = state.listings.find((entry) => entry.asset === asset && !entry.isDelisted);
  if (!listing) throw new Refused('Invalid asset.');
  return listing;
}

function order({ state, user, signer }: Caller, wire: OrderWire, grouping: string) {
  const listing = listingOf(state, wire.a);
  const trigger = 'trigger' in wire.t ? wire.t.trigger : undefined;
  if (grouping === 'positionTpsl' && !trigger) throw new Refused('Position TP/SL takes only trigger orders.');
  const oid = ++state.lastId;
  const record: Executed = {
    owner: user.address,
    signer,
    type: trigger ? 'trigger' : 'order',
    market: listing.symbol,
    side: wire.b ? 'buy' : 'sell',
    size: wire.s,
    price: wire.p,
    reduceOnly: wire.r,
    filled: '0',
    ...(trigger && { triggerPrice: trigger.triggerPx }),
    orderId: String(oid),
    clientId: wire.c?.slice(2),
  };
  const placed: Order = {
    oid,
    cloid: wire.c,
    listing,
    isBuy: wire.b,
    px: Big(wire.p),
    sz: Big(wire.s),
    origSz: Big(wire.s),
    reduceOnly: wire.r,
    tif: 'limit' in wire.t ? wire.t.limit.tif : undefined,
    trigger: trigger && { ...trigger, px: Big(trigger.triggerPx) },
    isPositionTpsl: grouping === 'positionTpsl',
    status: 'open',
    timestamp: state.clock(),
    statusTimestamp: state.clock(),
    record,
  };
  const status = place(state, user, placed);
  state.executed.push(record);
  return status;
}

function cancel({ state, user, signer }: Caller, asset: number, oid: number) {
  const target = user.orders.get(oid);
  if (target?.status !== 'open' || target.listing.asset !== asset) {
    throw new Refused('Order was never placed, already canceled, or filled.');
  }
  finish(state, user, target, 'canceled');
  state.executed.push({
    owner: user.address,
    signer,
    type: 'cancel',
    market: target.listing.symbol,
    orderId: String(oid),
  });
  return 'success';
}

function updateLeverage({ state, user, signer }: Caller, { asset, isCross, leverage }: ActionOf<'updateLeverage'>) {
  const listing = listingOf(state, asset);
  const before = leverageOf(user, listing);
  const type = isCross ? 'cross' : 'isolated';
  const isOpen = user.positions.has(listing);
  if (leverage < 1 || leverage > (listing.maxLeverage ?? 0)) throw new Refused('Invalid leverage value');
  if (isCross && listing.onlyIsolated) throw new Refused('Cross margin is not allowed for this asset.');
  if (isOpen && type !== before.type) throw new Refused('Cannot switch leverage type with open position.');

  user.leverage.set(listing, { type, value: leverage });
  if (isOpen && leverage < before.value && freeMargin(user, listing.dex).lt(0)) {
    user.leverage.set(listing, before);
    throw new Refused('Cross position does not have sufficient margin available to decrease leverage.');
  }
  state.executed.push({ owner: user.address, signer, type: 'leverage', market: listing.symbol, leverage });
  return DONE;
}

function approveAgent(state: State, owner: string, action: ActionOf<'approveAgent'>) {
  if (action.hyperliquidChain.toLowerCase() !== state.network) throw new Refused('Wrong network for this signature.');
  const [name = '', until] = action.agentName.split(' valid_until ');
  const validUntil = until === undefined ? state.clock() + 90 * DAY : Number(until);
  if (name.length > 16) throw new Refused('Agent name is too long.');
  if (!(validUntil <= state.clock() + 180 * DAY)) throw new Refused('Agent expiry is too far ahead.');
  if (state.usedAgents.has(action.agentAddress)) throw new Refused('Extra agent already used.');

  const own = [...state.agents].filter(([, agent]) => agent.owner === owner);
  const others = own.filter(([, agent]) => agent.name && agent.name !== name && agent.validUntil > state.clock());
  const removes = action.agentAddress === zeroAddress;
  if (name && !removes && others.length >= 3) throw new Refused('Too many extra agents.');
  for (const [address, agent] of own) if (agent.name === name) state.agents.delete(address);
  if (!removes) {
    state.agents.set(action.agentAddress, { owner, name, validUntil });
    state.usedAgents.add(action.agentAddress);
  }
  return DONE;
}
