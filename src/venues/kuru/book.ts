import type { Hex } from 'viem';
import { callOf, type Query, type Reader, readAll, sameAddress } from '../chain/calls.ts';
import type { Side } from '../market.ts';
import { bookAbi, type Pair } from './contracts.ts';

/** In the book's own units, best first. The market's vault also trades, and is not in it. */
export type Depth = { block: bigint } & Record<Side, { price: bigint; size: bigint }[]>;

export interface Resting {
  pair: Pair;
  id: number;
  side: Side;
  price: bigint;
  size: bigint;
}

export function depthOf({ address }: Pair): Query<Depth> {
  const query = callOf(address, bookAbi, 'getL2Book', []);
  return { ...query, decode: (answer) => unpack(query.decode(answer)) };
}

/** The block number, the bids as pairs of words, one zero word, then the asks. */
function unpack(bytes: Hex): Depth {
  const [block = 0n, ...words] = (bytes.slice(2).match(/.{64}/g) ?? []).map((word) => BigInt(`0x${word}`));
  const depth: Depth = { block, buy: [], sell: [] };
  let side = depth.buy;
  for (let at = 0; at < words.length; ) {
    const price = words[at++] ?? 0n;
    if (price === 0n) side = depth.sell;
    else side.push({ price, size: words[at++] ?? 0n });
  }
  return depth;
}

/**
 * The chain keeps no list of one account's orders, so this walks the queue at every price, all at one block.
 * It needs no indexer and no record of ours, which is why the exit page can use it too.
 */
export async function readResting(
  read: Reader,
  pairs: Pair[],
  account: Hex,
): Promise<{ orders: Resting[]; block?: bigint }> {
  const depths = await readAll(read, pairs, depthOf);
  const block = depths[0]?.[1].block;
  const levels = depths.flatMap(([pair, depth]) =>
    (['buy', 'sell'] as const).flatMap((side) => depth[side].map(({ price }) => ({ pair, side, price }))),
  );
  const queues = await readAll(
    read,
    levels,
    ({ pair, side, price }) => callOf(pair.address, bookAbi, `s_${side}PricePoints`, [price]),
    block,
  );

  const orders: Resting[] = [];
  let front = queues.map(([level, [head]]) => ({ ...level, id: head })).filter(({ id }) => id !== 0);
  while (front.length > 0) {
    const found = await readAll(read, front, ({ pair, id }) => callOf(pair.address, bookAbi, 's_orders', [id]), block);
    for (const [place, [owner, size]] of found) if (sameAddress(owner, account)) orders.push({ ...place, size });
    // Ids rise along a queue, so the walk ends.
    front = found.flatMap(([place, [, , , next]]) => (next > place.id ? [{ ...place, id: next }] : []));
  }
  return { orders, block };
}
