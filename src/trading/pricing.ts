import Big from 'big.js';
import { type Decimal, decimal, min } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { type Book, type Level, type Market, roundLimit, type Side } from '../venues/market.ts';

/** No order is priced further through the market than this. */
export const MAX_THROUGH = '0.05';

/** The levels that an order on this side trades against. */
export const offers = (book: Book, side: Side): Level[] => (side === 'buy' ? book.asks : book.bids);

/** 1 for a buy and -1 for a sell: the direction in which its position, and its bad prices, lie. */
export const direction = (side: Side): 1 | -1 => (side === 'buy' ? 1 : -1);

export const isWithin = (side: Side, price: Big.BigSource, limit: Big.BigSource): boolean =>
  side === 'buy' ? Big(price).lte(limit) : Big(price).gte(limit);

/** `price` moved against the trader by a share. */
export const worsen = (side: Side, price: Big.BigSource, share: Big.BigSource): Big =>
  Big(share).times(direction(side)).plus(1).times(price);

/** What is left of a venue's band is for the mark to move in before the order arrives. */
const BAND_SHARE = '0.75';

/** The worst price of a stop or a panic. One that does not fill protects nothing, so it gets all the room there is. */
export function exitPrice(market: Market, side: Side, price: Big.BigSource): Decimal {
  const room = market.priceBand ? min(MAX_THROUGH, Big(market.priceBand).times(BAND_SHARE)) : MAX_THROUGH;
  return roundLimit(market, side, worsen(side, price, room));
}

export function middle({ bids: [bid], asks: [ask] }: Book): Big | undefined {
  const only = bid ?? ask;
  return bid && ask ? Big(bid.price).plus(ask.price).div(2) : only && Big(only.price);
}

/** The price that will be signed: the trader's own limit, or for a market order the best offer plus slippage. */
export function limitPrice(
  market: Market,
  book: Book,
  side: Side,
  terms: { limit?: Decimal; slippage: Decimal },
): Decimal {
  const best = offers(book, side)[0]?.price;
  const { symbol } = market;
  if (terms.limit === undefined) {
    if (best === undefined) throw new Problem('trade.problem.emptyBook', { symbol });
    if (Big(terms.slippage).gt(MAX_THROUGH)) throw new Problem('trade.problem.slippage', { most: MAX_THROUGH });
    return roundLimit(market, side, worsen(side, best, terms.slippage));
  }

  const reference = best ?? middle(book);
  if (reference !== undefined && !isWithin(side, terms.limit, worsen(side, reference, MAX_THROUGH))) {
    throw new Problem('trade.problem.throughMarket', {
      limit: terms.limit,
      price: decimal(reference),
      most: MAX_THROUGH,
    });
  }
  const rounded = roundLimit(market, side, terms.limit);
  if (Big(rounded).eq(0)) throw new Problem('trade.problem.belowTick', { symbol, tick: market.tick });
  return rounded;
}

/** How much of `wanted` the book fills within `limit`, and for what. */
export function walk(
  book: Book,
  side: Side,
  limit: Decimal,
  wanted: { size: Big.BigSource } | { value: Big.BigSource },
): { size: Big; value: Big } {
  let size = Big(0);
  let value = Big(0);
  for (const level of offers(book, side)) {
    if (!isWithin(side, level.price, limit)) break;
    const left = 'size' in wanted ? Big(wanted.size).minus(size) : Big(wanted.value).minus(value).div(level.price);
    const taken = min(left, level.size);
    size = size.plus(taken);
    value = value.plus(taken.times(level.price));
    if (taken.eq(left)) break;
  }
  return { size, value };
}
