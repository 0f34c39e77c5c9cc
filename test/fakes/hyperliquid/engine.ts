import Big from 'big.js';
import { credit, creditPerps, freeMargin, marginFor, sizeOf, spotBalance } from './margin.ts';
import {
  type Level,
  type Listing,
  type Order,
  priceDecimals,
  Refused,
  type State,
  show,
  type User,
  ZERO,
} from './state.ts';

const FEES = { perp: { taker: '0.00045', maker: '0.00015' }, spot: { taker: '0.0007', maker: '0.0004' } };

const least = (a: Big, b: Big) => (a.lt(b) ? a : b);
const crosses = (order: Order, px: Big) => (order.isBuy ? order.px.gte(px) : order.px.lte(px));
const crossing = (order: Order) => order.listing[order.isBuy ? 'asks' : 'bids'].filter(({ px }) => crosses(order, px));

/** How much of the position an order on this side would close. */
function reducible(user: User, { listing, isBuy }: Order): Big {
  const szi = sizeOf(user, listing);
  return (isBuy ? szi.lt(0) : szi.gt(0)) ? szi.abs() : ZERO;
}

/** A sell stop and a buy take-profit fire below their price, and the other two above. */
function isTriggered({ trigger, isBuy, listing }: Order): boolean {
  if (!trigger) return false;
  return isBuy === (trigger.tpsl === 'tp') ? listing.mark.lte(trigger.px) : listing.mark.gte(trigger.px);
}

export function finish(state: State, user: User, order: Order, status: string) {
  Object.assign(order, { status, statusTimestamp: state.clock() });
  user.open.delete(order);
}

/** Faults of the payload alone, which leave no record. */
function validate(order: Order) {
  const { listing, px, sz, trigger } = order;
  for (const price of trigger ? [px, trigger.px] : [px]) {
    if (price.lte(0)) throw new Refused('Order has invalid price.');
    if (!price.round(priceDecimals(listing, price)).eq(price))
      throw new Refused('Price must be divisible by tick size.');
  }
  if (!sz.round(listing.szDecimals).eq(sz) || (sz.eq(0) && !order.isPositionTpsl))
    throw new Refused('Order has invalid size.');
  if (trigger && !order.reduceOnly) throw new Refused('TP/SL orders must be reduce only.');
  if (!trigger && px.minus(listing.mark).abs().gt(listing.mark.times('0.8'))) {
    throw new Refused('Order price cannot be more than 80% away from the reference price');
  }
}

/** The status that the venue records for a rejected order, and its sentence. */
function rejection(user: User, order: Order): [string, string] | undefined {
  const { listing, isBuy, px, sz } = order;
  const closes = reducible(user, order);
  if (order.reduceOnly && closes.eq(0)) return ['reduceOnlyRejected', 'Reduce only order would increase position.'];
  if (order.trigger) return isTriggered(order) ? ['badTriggerPxRejected', 'Invalid TP/SL price.'] : undefined;
  // Whether the venue exempts a close is not known, so the fake does not.
  if (sz.times(px).lt(10))
    return ['minTradeNtlRejected', `Order must have minimum value of ${listing.token ? '10 USDC' : '$10'}.`];

  if (listing.token) {
    const short = isBuy
      ? spotBalance(user, 'USDC').free.lt(sz.times(px))
      : spotBalance(user, listing.token).free.lt(sz);
    if (short) return ['insufficientSpotBalanceRejected', 'Order has insufficient spot balance to trade'];
  } else if (!order.reduceOnly && sz.gt(closes)) {
    const room = freeMargin(user, listing.dex).plus(marginFor(user, listing, closes));
    if (marginFor(user, listing, sz.minus(closes)).gt(room))
      return ['perpMarginRejected', 'Insufficient margin to place order.'];
  }

  const matches = crossing(order).length > 0;
  if (order.tif === 'Alo' && matches) {
    return [
      'badAloPxRejected',
      `Post only order would have immediately matched, bbo was ${listing.bids[0]?.px}@${listing.asks[0]?.px}.`,
    ];
  }
  if (order.tif === 'Ioc' && !matches)
    return ['iocCancelRejected', 'Order could not immediately match against any resting orders.'];
}

/** Returns the order's entry in `statuses`, or throws `Refused`. */
export function place(state: State, user: User, order: Order) {
  validate(order);
  user.orders.set(order.oid, order);
  const rejected = rejection(user, order);
  if (rejected) {
    finish(state, user, order, rejected[0]);
    throw new Refused(rejected[1]);
  }

  user.open.add(order);
  if (order.trigger) return 'waitingForTrigger';
  const ids = { oid: order.oid, cloid: order.cloid };
  const { size, value } = match(state, user, order, crossing(order), true);
  if (order.status === 'open' && order.tif !== 'Ioc') return { resting: ids };
  if (order.status === 'open') finish(state, user, order, 'filled');
  return { filled: { totalSz: show(size), avgPx: show(value.div(size)), ...ids } };
}

function match(state: State, user: User, order: Order, levels: Level[], crossed: boolean) {
  let [size, value] = [ZERO, ZERO];
  for (const level of levels) {
    const sz = least(level.sz, order.reduceOnly ? least(order.sz, reducible(user, order)) : order.sz);
    if (sz.eq(0)) break;
    trade(state, user, order, { px: level.px, sz }, crossed);
    [size, value] = [size.plus(sz), value.plus(sz.times(level.px))];
  }
  if (order.sz.eq(0) || (order.reduceOnly && reducible(user, order).eq(0))) finish(state, user, order, 'filled');
  for (const other of user.open) {
    if (other.reduceOnly && reducible(user, other).eq(0)) finish(state, user, other, 'reduceOnlyCanceled');
  }
  return { size, value };
}

function trade(state: State, user: User, order: Order, { px, sz }: Level, crossed: boolean) {
  const { listing, isBuy } = order;
  // Every dex here has a deployer's scale of 1, which doubles the fee.
  const scale = listing.dex.name ? (listing.growthMode ? '0.2' : 2) : 1;
  const rate = Big(FEES[listing.token ? 'spot' : 'perp'][crossed ? 'taker' : 'maker']).times(scale);
  const feeToken = listing.token && isBuy ? listing.token : listing.dex.token;
  const fee = (feeToken === listing.dex.token ? sz.times(px) : sz).times(rate).round(8);
  const signed = isBuy ? sz : sz.neg();
  let closedPnl = ZERO;

  if (listing.token) {
    credit(user, listing.token, signed);
    credit(user, 'USDC', signed.times(px).neg());
    credit(user, feeToken, fee.neg());
  } else {
    const before = user.positions.get(listing) ?? { szi: ZERO, entryPx: px };
    const closed = least(sz, reducible(user, order));
    const szi = before.szi.plus(signed);
    closedPnl = before.entryPx.minus(px).times(isBuy ? closed : closed.neg());
    const kept = before.szi.abs().minus(closed);
    const cost = kept.times(before.entryPx).plus(sz.minus(closed).times(px));
    if (szi.eq(0)) user.positions.delete(listing);
    else user.positions.set(listing, { szi, entryPx: cost.div(szi.abs()) });
    creditPerps(user, closedPnl.minus(fee), listing.dex);
  }

  order.sz = order.sz.minus(sz);
  if (order.record) order.record.filled = sz.plus(order.record.filled ?? 0).toFixed();
  const hash = `0x${order.oid.toString(16).padStart(64, '0')}`;
  const row = {
    coin: listing.coin,
    side: isBuy ? 'B' : 'A',
    px: show(px),
    sz: show(sz),
    time: state.clock(),
    hash,
    tid: ++state.lastId,
  };
  user.fills.push({
    ...row,
    oid: order.oid,
    cloid: order.cloid,
    crossed,
    closedPnl: show(closedPnl),
    fee: show(fee),
    feeToken,
  });
  listing.tape.push(row);
}

/** After the market has moved: fires triggers, and fills resting orders at their own price. */
export function sweep(state: State, listing: Listing) {
  for (const user of state.users.values()) {
    for (const order of user.open) {
      if (order.listing !== listing) continue;
      if (!order.trigger) {
        const levels = crossing(order).map(({ sz }) => ({ px: order.px, sz }));
        if (levels.length > 0) match(state, user, order, levels, false);
      } else if (isTriggered(order)) {
        if (order.origSz.eq(0)) order.sz = reducible(user, order);
        match(state, user, order, crossing(order), true);
        if (order.status === 'open' && order.trigger.isMarket) finish(state, user, order, 'triggered');
        else if (order.status === 'open') order.trigger = undefined;
      }
    }
  }
}

export function liquidate(state: State, user: User, listing: Listing) {
  const szi = sizeOf(user, listing);
  const [sz, now] = [szi.abs(), state.clock()];
  const shape = {
    listing,
    isBuy: szi.lt(0),
    px: listing.mark,
    sz,
    origSz: Big(sz),
    reduceOnly: true,
    isPositionTpsl: false,
  };
  const order = { ...shape, oid: ++state.lastId, status: 'open', timestamp: now, statusTimestamp: now };
  match(state, user, order, [{ px: listing.mark, sz }], true);
  const liquidation = { liquidatedUser: user.address, markPx: show(listing.mark), method: 'market' };
  if (sz.gt(0)) Object.assign(user.fills.at(-1) ?? {}, { liquidation });
}
