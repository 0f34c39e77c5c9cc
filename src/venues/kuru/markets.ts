import { maxUint256 } from 'viem';
import * as z from 'zod';
import { decimal, max, sum } from '../../lib/decimal.ts';
import { callOf, fromAtoms, type Reader, readAll, readOne } from '../chain/calls.ts';
import { zHex } from '../chain/node.ts';
import type { Book, Level, Market, Ticker } from '../market.ts';
import { type Depth, depthOf } from './book.ts';
import { bookAbi, type Listing, type Pair, USDC } from './contracts.ts';

const Wire: z.ZodType<Pair> = z.object({
  address: zHex,
  token: z.object({ symbol: z.string(), address: zHex, decimals: z.number() }),
  priceDecimals: z.number(),
  sizeDecimals: z.number(),
});

export const pairOf = ({ wire }: Market): Pair => Wire.parse(wire);
export const marketIdOf = (address: string): string => address.toLowerCase();

/** The contracts count orders per market. */
export const orderIdOf = ({ token }: Pair, id: number): string => `${token.symbol}-${id}`;
export const numberIn = (orderId: string): number => Number(orderId.split('-').at(-1));

export const marketOf = ({ lot, tick, minSize, takerBps, rebateBps, ...pair }: Listing): Market => ({
  id: marketIdOf(pair.address),
  symbol: `${pair.token.symbol}/${USDC.symbol}`,
  kind: 'spot',
  base: pair.token.symbol,
  quote: USDC.symbol,
  lot: decimal(max(lot, fromAtoms(1n, pair.sizeDecimals))),
  tick: fromAtoms(tick, pair.priceDecimals),
  minSize: fromAtoms(minSize, pair.sizeDecimals),
  takerFee: fromAtoms(takerBps, 4),
  makerFee: fromAtoms(-rebateBps, 4),
  wire: pair,
});

export const levelOf = (pair: Pair, { price, size }: Depth['buy'][number]): Level => ({
  price: fromAtoms(price, pair.priceDecimals),
  size: fromAtoms(size, pair.sizeDecimals),
});

export async function readBook(read: Reader, market: Market): Promise<Book> {
  const pair = pairOf(market);
  const { buy, sell } = await readOne(read, depthOf(pair));
  return { bids: buy.map((level) => levelOf(pair, level)), asks: sell.map((level) => levelOf(pair, level)) };
}

export async function readPrices(read: Reader, markets: Market[]): Promise<Ticker[]> {
  const tops = await readAll(read, markets, (market) => callOf(pairOf(market).address, bookAbi, 'bestBidAsk', []));
  return tops.flatMap(([{ id }, top]) => {
    // An empty side reads as one extreme or the other.
    const sides = top.filter((price) => price !== 0n && price !== maxUint256).map((price) => fromAtoms(price, 18));
    return sides.length > 0 ? [{ marketId: id, price: decimal(sum(sides).div(sides.length)) }] : [];
  });
}
