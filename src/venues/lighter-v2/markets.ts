import Big from 'big.js';
import { decimal } from '../../lib/decimal.ts';
import { fromAtoms, type Reader } from '../chain/calls.ts';
import type { Book, Level, Market } from '../market.ts';
import { type Listing, type Pair, type Resting, readSide } from './contracts.ts';

export const pairOf = ({ wire }: Market): Pair => wire as Pair;

/** The contracts count orders per book. */
export const orderIdOf = ({ base }: Pair, id: number): string => `${base.symbol}-${id}`;

export function marketOf({ sizeTick, priceTick, minSize, minValue, ...pair }: Listing): Market {
  const { base, quote } = pair;
  const [lot, tick] = [fromAtoms(sizeTick, base.decimals), fromAtoms(priceTick, quote.decimals)];
  return {
    id: `${pair.id}`,
    symbol: `${base.symbol}/${quote.symbol}`,
    kind: 'spot',
    base: base.symbol,
    quote: quote.symbol,
    lot,
    tick,
    minSize: decimal(Big(lot).times(`${minSize}`)),
    minValue: decimal(Big(lot).times(tick).times(`${minValue}`)),
    takerFee: '0',
    makerFee: '0',
    wire: pair,
  };
}

export const levelOf = ({ pair, price, size }: Resting): Level => ({
  price: fromAtoms(price, pair.quote.decimals),
  size: fromAtoms(size, pair.base.decimals),
});

export async function readBook(read: Reader, market: Market): Promise<Book> {
  async function levels(isAsk: boolean): Promise<Level[]> {
    const byPrice = new Map<bigint, Resting>();
    for (const order of await readSide(read, pairOf(market), isAsk)) {
      byPrice.set(order.price, { ...order, size: order.size + (byPrice.get(order.price)?.size ?? 0n) });
    }
    return [...byPrice.values()].map(levelOf);
  }
  const [bids, asks] = await Promise.all([levels(false), levels(true)]);
  return { bids, asks };
}
