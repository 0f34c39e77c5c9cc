import Big from 'big.js';
import type { Executed, FakeLevel } from '../venue.ts';
import {
  type Account,
  isLive,
  isTriggered,
  type Level,
  type Listing,
  type NewOrder,
  type Order,
  reducible,
  type Spec,
  sizeIn,
  ZERO,
} from './model.ts';

export * from './model.ts';

const least = (a: Big, b: Big) => (a.lt(b) ? a : b);
const crossing = ({ listing, side, price }: NewOrder) =>
  side === 'buy'
    ? listing.asks.filter((ask) => price.gte(ask.price))
    : listing.bids.filter((bid) => price.lte(bid.price));

/** Ten levels a side, each worth about $100,000, with the best ask at the mark. */
function bookAround({ tick, lot }: Spec, mark: Big) {
  const size = Big(100_000).div(mark).div(lot).round(0, Big.roundUp).times(lot);
  const side = (first: number, step: number) =>
    Array.from({ length: 10 }, (_, index) => ({ price: mark.plus(Big(tick).times(first + index * step)), size }));
  return { asks: side(0, 1), bids: side(-1, -1).filter(({ price }) => price.gt(0)) };
}

/**
 * The books, positions and triggers behind a venue's fake, which adds the protocol: signatures, nonces, wording.
 * Check an order with `faultOf`, then `place` it. `controls` is most of `FakeVenue`.
 */
export function createExchange<S extends Spec>(
  specs: S[],
  options: { clock(): number; takerFee: string; makerFee: string },
) {
  const { clock } = options;
  const accounts = new Map<string, Account<S>>();
  const executed: Executed[] = [];
  const listings = specs.map((spec): Listing<S> => {
    const mark = Big(spec.price);
    return { ...spec, mark, ...bookAround(spec, mark), history: [{ time: clock(), price: mark }], tape: [] };
  });
  let lastId = 1000;

  function listingOf(symbol: string) {
    const listing = listings.find((each) => each.symbol === symbol);
    if (!listing) throw new Error(`The fake does not list ${symbol}.`);
    return listing;
  }

  /** Opens the account if it is new. To ask whether one exists, use `accounts`. */
  function accountOf(name: string): Account<S> {
    const owner = name.toLowerCase();
    const empty = { coins: new Map(), positions: new Map(), leverage: new Map(), orders: [], fills: [], transfers: [] };
    if (!accounts.has(owner)) accounts.set(owner, { owner, cash: ZERO, ...empty });
    return accounts.get(owner) as Account<S>;
  }

  function record(entry: Executed) {
    executed.push(entry);
    return entry;
  }

  const end = (order: Order<S>, status: Order['status']) => Object.assign(order, { status, updatedAt: clock() });

  function trade(account: Account<S>, order: Order<S>, { price, size }: Level, maker: boolean) {
    const { listing, side } = order;
    const signed = side === 'buy' ? size : size.neg();
    const fee = size.times(price).times(maker ? options.makerFee : options.takerFee);
    let realizedPnl = ZERO;
    if (listing.kind === 'spot') {
      account.coins.set(listing.base, signed.plus(account.coins.get(listing.base) ?? 0));
      account.cash = account.cash.minus(signed.times(price));
    } else {
      const before = account.positions.get(listing) ?? { size: ZERO, entryPrice: price };
      const closed = least(size, reducible(account, order));
      const after = before.size.plus(signed);
      const cost = before.size.abs().minus(closed).times(before.entryPrice).plus(size.minus(closed).times(price));
      realizedPnl = before.entryPrice.minus(price).times(side === 'buy' ? closed : closed.neg());
      if (after.eq(0)) account.positions.delete(listing);
      else account.positions.set(listing, { size: after, entryPrice: cost.div(after.abs()) });
    }
    account.cash = account.cash.plus(realizedPnl).minus(fee);
    order.filled = order.filled.plus(size);
    order.filledValue = order.filledValue.plus(size.times(price));
    order.fee = order.fee.plus(fee);
    order.updatedAt = clock();
    order.record.filled = order.filled.toFixed();
    const fill = { id: ++lastId, order, time: clock(), side, price, size, fee, realizedPnl, maker };
    account.fills.push(fill);
    listing.tape.push(fill);
  }

  function match(account: Account<S>, order: Order<S>, levels: Level[], maker: boolean) {
    for (const level of levels) {
      const left = order.size.minus(order.filled);
      const size = least(level.size, order.reduceOnly ? least(left, reducible(account, order)) : left);
      if (size.gt(0)) trade(account, order, { price: level.price, size }, maker);
    }
    if (order.filled.eq(order.size)) end(order, 'filled');
    for (const other of account.orders) {
      if (isLive(other) && other.reduceOnly && reducible(account, other).eq(0)) end(other, 'nothingToReduce');
    }
  }

  function take(account: Account<S>, order: Order<S>) {
    match(account, order, crossing(order), false);
    if (order.status === 'open' && order.timeInForce === 'ioc') end(order, 'unmatched');
  }

  /** An order that ends at once without trading is kept with that status, but is not `executed`. */
  function place(account: Account<S>, given: NewOrder<S>): Order<S> {
    const { listing, signer, side, size, price, trigger, clientId } = given;
    const id = ++lastId;
    const entry: Executed = {
      ...{ owner: account.owner, signer: signer.toLowerCase(), type: trigger ? 'trigger' : 'order' },
      ...{ market: listing.symbol, side, size: size.toFixed(), price: price.toFixed(), filled: '0', clientId },
      ...{ reduceOnly: given.reduceOnly ?? false, triggerPrice: trigger?.price.toFixed(), orderId: String(id) },
    } as Executed;
    const fresh = { id, filled: ZERO, filledValue: ZERO, fee: ZERO, createdAt: clock(), updatedAt: clock() };
    const order: Order<S> = { ...given, ...fresh, status: trigger ? 'untriggered' : 'open', record: entry };
    account.orders.push(order);

    if (order.reduceOnly && reducible(account, order).eq(0)) end(order, 'nothingToReduce');
    else if (order.timeInForce === 'postOnly' && crossing(order).length > 0) end(order, 'wouldCross');
    else if (!trigger) take(account, order);
    if (isLive(order) || order.filled.gt(0)) record(entry);
    return order;
  }

  /** Whether the order was still there to cancel. */
  function cancel(account: Account<S>, order: Order<S> | undefined, signer: string): boolean {
    if (!order || !isLive(order)) return false;
    end(order, 'cancelled');
    const { owner } = account;
    record({
      owner,
      signer: signer.toLowerCase(),
      type: 'cancel',
      market: order.listing.symbol,
      orderId: String(order.id),
    });
    return true;
  }

  function setLeverage(account: Account<S>, listing: Listing<S>, leverage: number, signer: string) {
    account.leverage.set(listing, leverage);
    record({ owner: account.owner, signer: signer.toLowerCase(), type: 'leverage', market: listing.symbol, leverage });
  }

  /** After the market has moved: fires triggers, and fills resting orders at their own price. */
  function sweep(listing: Listing<S>) {
    for (const account of accounts.values()) {
      for (const order of account.orders.filter((each) => each.listing === listing)) {
        const atOwnPrice = crossing(order).map(({ size }) => ({ price: order.price, size }));
        if (order.status === 'open') match(account, order, atOwnPrice, true);
        else if (order.status === 'untriggered' && isTriggered(order)) take(account, end(order, 'open'));
      }
    }
  }

  const controls = {
    executed,
    fund(owner: string, dollars = '10000') {
      const account = accountOf(owner);
      account.cash = account.cash.plus(dollars);
      account.transfers.push({ time: clock(), amount: Big(dollars) });
    },
    setPrice(base: string, price: string | number) {
      for (const listing of listings.filter((each) => each.base === base && each.kind !== 'option')) {
        const mark = Big(price);
        Object.assign(listing, { mark }, bookAround(listing, mark));
        listing.history.push({ time: clock(), price: mark });
        sweep(listing);
      }
    },
    setBook(symbol: string, book: { bids: FakeLevel[]; asks: FakeLevel[] }) {
      const side = (levels: FakeLevel[]) => levels.map(([price, size]) => ({ price: Big(price), size: Big(size) }));
      sweep(Object.assign(listingOf(symbol), { bids: side(book.bids), asks: side(book.asks) }));
    },
    position(owner: string, symbol: string) {
      const [account, listing] = [accounts.get(owner.toLowerCase()), listingOf(symbol)];
      const size = listing.kind === 'spot' ? account?.coins.get(listing.base) : account && sizeIn(account, listing);
      return (size ?? ZERO).toFixed();
    },
  };

  return { listings, listingOf, accounts, accountOf, place, cancel, setLeverage, controls };
}

/** One candle for each period from `since` to `now`, out of the prices that the market has had. */
export function candlesOf({ history }: Listing, period: number, since: number, now: number) {
  const first = Math.max(Math.floor(since / period), Math.floor(now / period) - 499) * period;
  return Array.from({ length: Math.floor((now - first) / period) + 1 }, (_, index) => {
    const openTime = first + index * period;
    const open = (history.findLast(({ time }) => time < openTime) ?? history[0]).price;
    const prices = [
      open,
      ...history.filter(({ time }) => time >= openTime && time < openTime + period).map(({ price }) => price),
    ];
    const sorted = prices.toSorted((a, b) => a.cmp(b));
    return { openTime, open, close: prices.at(-1) ?? open, low: sorted[0], high: sorted.at(-1) ?? open };
  });
}
