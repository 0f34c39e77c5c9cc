import Big from 'big.js';
import { type Decimal, decimal, max } from '../../lib/decimal.ts';
import { callOf, fromAtoms, type Reader, readAll, readEach, readOne } from '../chain/calls.ts';
import type { Book, Level, Market } from '../market.ts';
import { abi, type Key, type Pair, ROUTER, readPairs } from './contracts.ts';

export const TOP_INDEX = 65_535;
/** How many prices the book shows, from the best one on. */
const BOOK_TICKS = 200;
/** Ours: the contracts count orders in the quote token. */
const LOT = '0.0001';

/** Price number `index` is `minPrice + tick * index`. Both sides count sizes in raw units, each `unit` of the quote. */
export type Grid = Pair & { minPrice: Decimal; tick: Decimal; unit: Decimal };

export const gridOf = ({ wire }: Market): Grid => wire as Grid;

export const orderIdOf = ({ base }: Pair, { isBid, priceIndex, orderIndex }: Key): string =>
  [base.symbol, isBid ? 'bid' : 'ask', priceIndex, orderIndex].join('-');

export function keyOf(orderId: string): Key {
  const [side, priceIndex, orderIndex = ''] = orderId.split('-').slice(-3);
  return { isBid: side === 'bid', priceIndex: Number(priceIndex), orderIndex: BigInt(orderIndex) };
}

export const priceAt = ({ minPrice, tick }: Grid, index: number): Decimal =>
  decimal(Big(tick).times(index).plus(minPrice));

export const worthOf = ({ unit }: Grid, raw: bigint): Big => Big(unit).times(`${raw}`);

export function levelOf(grid: Grid, index: number, raw: bigint): Level {
  const price = priceAt(grid, index);
  return { price, size: decimal(worthOf(grid, raw).div(price).round(Math.min(8, grid.base.decimals), Big.roundDown)) };
}

async function readMarket(read: Reader, pair: Pair): Promise<Market> {
  const { address, base, quote } = pair;
  const [raw, first, second, makerFee, takerFee] = await Promise.all([
    readOne(read, callOf(address, abi, 'quoteUnit', [])),
    readOne(read, callOf(address, abi, 'indexToPrice', [0])),
    readOne(read, callOf(address, abi, 'indexToPrice', [1])),
    readOne(read, callOf(address, abi, 'makerFee', [])),
    readOne(read, callOf(address, abi, 'takerFee', [])),
  ]);
  const [tick, unit] = [fromAtoms(second - first, 18), fromAtoms(raw, quote.decimals)];
  return {
    id: address,
    symbol: `${base.symbol}/${quote.symbol}`,
    kind: 'spot',
    base: base.symbol,
    quote: quote.symbol,
    lot: decimal(max(LOT, fromAtoms(1n, base.decimals))),
    tick,
    minValue: unit,
    takerFee: fromAtoms(BigInt(takerFee), 6),
    makerFee: fromAtoms(BigInt(makerFee), 6),
    wire: { ...pair, minPrice: fromAtoms(first, 18), tick, unit },
  };
}

/** Registered markets, quoted in dollars as cards and limits are. Of two with one name, the first. */
export async function readMarkets(read: Reader): Promise<Market[]> {
  const pairs = await readAll(read, await readPairs(read), ({ address }) =>
    callOf(ROUTER, abi, 'isRegisteredMarket', [address]),
  );
  const markets = await Promise.all(
    pairs
      .filter(([{ quote }, registered]) => registered && quote.symbol.includes('USD'))
      .map(([pair]) => readMarket(read, pair)),
  );
  return markets.filter(({ base }, at) => markets.findIndex((other) => other.base === base) === at);
}

export async function readBook(read: Reader, market: Market): Promise<Book> {
  const grid = gridOf(market);
  async function levels(isBid: boolean): Promise<Level[]> {
    // It reverts when the side is empty.
    const [best] = await readEach(read, [callOf(grid.address, abi, 'bestPriceIndex', [isBid])]);
    if (best === undefined) return [];
    const indexes = Array.from({ length: BOOK_TICKS }, (_, step) => (isBid ? best - step : best + step));
    const depths = await readAll(
      read,
      indexes.filter((index) => index >= 0 && index <= TOP_INDEX),
      (index) => callOf(grid.address, abi, 'getDepth', [isBid, index]),
    );
    return depths.filter(([, raw]) => raw > 0n).map(([index, raw]) => levelOf(grid, index, raw));
  }
  const [bids, asks] = await Promise.all([levels(true), levels(false)]);
  return { bids, asks };
}
