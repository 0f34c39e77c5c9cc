import { erc20Abi, getAbiItem, type Hex, pad, parseAbi, toEventSelector } from 'viem';
import {
  type Call,
  type Chain,
  callOf,
  type Reader,
  readAll,
  readEach,
  readOne,
  sameAddress,
  type Token,
} from '../chain/calls.ts';
import type { History } from '../chain/custody.ts';
import { eventsOf } from '../chain/pairs.ts';

export const SEPOLIA: Chain = { id: 11_155_111, name: 'Sepolia', coin: 'ETH', rpc: 'https://0xrpc.io/sep' };
export const ROUTER = '0x82bfe1b31b6c1c3d201a0256416a18d93331d99e';
export const CANCELER = '0x53ad1ffcd7afb1b14c5f18be8f256606efb11b1b';
/** The exit page knows no other markets, so none may ever leave this list. */
export const MARKETS: Hex[] = [
  '0x002930b390ac7d686f07cffb9d7ce39609d082d1',
  '0xd99802ee8f16d6ff929e27546de15d03fdcce4bd',
];

export const abi = parseAbi([
  'struct Limit { address market; uint64 deadline; uint32 claimBounty; address user; uint16 priceIndex; uint64 rawAmount; bool postOnly; bool useNative; uint256 baseAmount; }',
  'struct Take { address market; uint64 deadline; address user; uint16 limitPriceIndex; uint64 rawAmount; bool expendInput; bool useNative; uint256 baseAmount; }',
  'struct Key { bool isBid; uint16 priceIndex; uint256 orderIndex; }',
  'function limitBid(Limit order)',
  'function limitAsk(Limit order)',
  'function marketBid(Take order)',
  'function marketAsk(Take order)',
  'function claim(uint64 deadline, (address market, Key[] orderKeys)[] list)',
  'function cancel((address market, uint256[] tokenIds)[] list)',
  'function isRegisteredMarket(address market) view returns (bool)',

  'function baseToken() view returns (address)',
  'function quoteToken() view returns (address)',
  'function quoteUnit() view returns (uint256)',
  'function makerFee() view returns (int24)',
  'function takerFee() view returns (uint24)',
  'function indexToPrice(uint16 index) view returns (uint256)',
  'function bestPriceIndex(bool isBid) view returns (uint16)',
  'function getDepth(bool isBid, uint16 index) view returns (uint64)',
  'function getOrder(Key key) view returns ((uint64 amount, uint32 claimBounty, address owner))',
  'function getClaimable(Key key) view returns (uint64 raw, uint256 amount, uint256 fee, uint256 rebate)',
  'event MakeOrder(address indexed sender, address indexed user, uint64 rawAmount, uint32 claimBounty, uint256 orderIndex, uint16 priceIndex, uint8 options)',
  'event TakeOrder(address indexed sender, address indexed user, uint16 priceIndex, uint64 rawAmount, uint8 options)',
  'event ClaimOrder(address indexed claimer, address indexed user, uint64 rawAmount, uint256 bountyAmount, uint256 orderIndex, uint16 priceIndex, bool isBid)',
  'event CancelOrder(address indexed user, uint64 rawAmount, uint256 orderIndex, uint16 priceIndex, bool isBid)',
]);

export const topicsOf = (name: 'MakeOrder' | 'TakeOrder' | 'ClaimOrder', user: Hex): (Hex | null)[] => [
  toEventSelector(getAbiItem({ abi, name })),
  null,
  pad(user.toLowerCase() as Hex),
];

export type Pair = { address: Hex; base: Token; quote: Token };

/** The listed markets that exist on this chain. */
export async function readPairs(read: Reader): Promise<Pair[]> {
  async function token(market: Hex, which: 'baseToken' | 'quoteToken'): Promise<Token> {
    const address = await readOne(read, callOf(market, abi, which, []));
    const [symbol, decimals] = await Promise.all([
      readOne(read, callOf(address, erc20Abi, 'symbol', [])),
      readOne(read, callOf(address, erc20Abi, 'decimals', [])),
    ]);
    return { symbol, address, decimals };
  }
  const units = await readEach(
    read,
    MARKETS.map((market) => callOf(market, abi, 'quoteUnit', [])),
  );
  return Promise.all(
    MARKETS.filter((_, at) => units[at]).map(async (address) => {
      const [base, quote] = await Promise.all([token(address, 'baseToken'), token(address, 'quoteToken')]);
      return { address, base, quote };
    }),
  );
}

export type Key = { isBid: boolean; priceIndex: number; orderIndex: bigint };

export const isBidIn = (options: number): boolean => (options & 1) === 1;

export const keyIn = (made: { options: number; priceIndex: number; orderIndex: bigint }): Key => ({
  isBid: isBidIn(made.options),
  priceIndex: made.priceIndex,
  orderIndex: made.orderIndex,
});

/** An order that still rests, has proceeds to claim, or both. `open` is in raw units, the others in atoms. */
export interface Held<P> {
  pair: P;
  key: Key;
  open: bigint;
  proceeds: bigint;
  /** In the token that the order spent. */
  rebate: bigint;
}

/** No view lists an account's orders. The logs name all that it ever made, and the market says what is left of each. */
export async function readHeld<P extends Pair>(
  read: Reader,
  history: History,
  pairs: P[],
  account: Hex,
): Promise<Held<P>[]> {
  const logs = await history(MARKETS, topicsOf('MakeOrder', account));
  const made = pairs.flatMap((pair) =>
    eventsOf(abi, pair.address, logs).flatMap(({ eventName, args }) =>
      eventName === 'MakeOrder' ? [{ pair, key: keyIn(args) }] : [],
    ),
  );
  // It reverts for an order that is newer than the block being read.
  const orders = await readEach(
    read,
    made.map(({ pair, key }) => callOf(pair.address, abi, 'getOrder', [key])),
  );
  const live = made.flatMap((place, at) => {
    const order = orders[at];
    return order?.amount && sameAddress(order.owner, account) ? [{ ...place, amount: order.amount }] : [];
  });
  const due = await readAll(read, live, ({ pair, key }) => callOf(pair.address, abi, 'getClaimable', [key]));
  return due.map(([{ amount, ...place }, [filled, proceeds, , rebate]]) => ({
    ...place,
    open: amount - filled,
    proceeds,
    rebate,
  }));
}

/** It also claims the part that has filled. */
export function cancelCall(market: Hex, { isBid, priceIndex, orderIndex }: Key): Call {
  const tokenId = (BigInt(isBid) << 248n) | (BigInt(priceIndex) << 232n) | orderIndex;
  return callOf(CANCELER, abi, 'cancel', [[{ market, tokenIds: [tokenId] }]]);
}
