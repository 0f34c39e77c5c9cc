import { erc20Abi, type Hex, parseAbi } from 'viem';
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
import type { Network } from '../venue.ts';

export const CHAINS: Record<Network, Chain> = {
  mainnet: { id: 42_161, name: 'Arbitrum One', coin: 'ETH', rpc: 'https://arb1.arbitrum.io/rpc' },
  testnet: { id: 421_614, name: 'Arbitrum Sepolia', coin: 'ETH', rpc: 'https://sepolia-rollup.arbitrum.io/rpc' },
};

export interface Deployment {
  router: Hex;
  factory: Hex;
  /** By the coin that each trades. The exit page knows no others, so none may ever leave this list. */
  books: Record<string, Hex>;
}

export const DEPLOYMENTS: Record<Network, Deployment> = {
  mainnet: {
    router: '0x86D4Ef07492605D30124E25B1E08E3C489D39807',
    factory: '0xDa66c2ADFAF2c524283Ff9e72Ef7702a254C9127',
    books: {
      ETH: '0x33a5A405B97C6e77f3cA07a55FeF08454F5550bd',
      USDT: '0xd4AF408457D0084184C68eda2b84b5990c6aefBf',
      USDC: '0x67D8Ed811feb16F826a449D7CdBeBa5b4e464382',
    },
  },
  testnet: {
    router: '0x75c81Ac1D4a2eD741b22a8fa503D103FE8893a92',
    factory: '0x72D750B20b437C8582Fc465Ad57B2A37987A8274',
    books: {
      ETH: '0xc1EaDfb539a6C66B6359F88eD0E9719c7166AC9E',
      USDT: '0x413D57d7509c3Fe0bC58614A9a70766cc5d9c768',
      USDC: '0xB716bc174a2adA8Bd6DE95b4592E46AA44784870',
    },
  },
};

/** Every book is quoted in bridged USDC, which is not the native coin of that name. */
export const QUOTE = 'USDC.e';

export const abi = parseAbi([
  'function getAllOrderBooksDetails() view returns ((address book, uint8 id, address token0, address token1, uint128 sizeTick, uint128 priceMultiplier, uint128 priceDivider, uint64 minToken0BaseAmount, uint128 minToken1BaseAmount)[])',

  'function getPaginatedOrders(uint8 book, uint32 startOrderId, bool isAsk, uint32 limit) view returns ((bool isAsk, uint32[] ids, address[] owners, uint256[] amount0s, uint256[] prices))',
  'function suggestHintId(uint8 book, uint64 priceBase, bool isAsk) view returns (uint32)',
  'function createLimitOrder(uint8 book, uint64 amount0Base, uint64 priceBase, bool isAsk, uint32 hintId)',
  'function createIoCOrder(uint8 book, uint64 amount0Base, uint64 priceBase, bool isAsk)',
  'function createFoKOrder(uint8 book, uint64 amount0Base, uint64 priceBase, bool isAsk)',
  'function cancelLimitOrder(uint8 book, uint32 orderId)',
  'function swapExactInputSingle(uint8 book, bool isAsk, uint256 exactInput, uint256 minOutput, address recipient, bool unwrap)',
  'function swapExactOutputSingle(uint8 book, bool isAsk, uint256 exactOutput, uint256 maxInput, address recipient, bool unwrap)',

  'function priceTick() view returns (uint128)',
  'function claimableToken0Balance(address owner) view returns (uint256)',
  'function claimableToken1Balance(address owner) view returns (uint256)',
  'function claimToken(uint256 amount, bool isToken0)',
  'event CreateOrder(address indexed owner, uint32 indexed id, uint64 amount0Base, uint64 priceBase, bool isAsk, uint8 orderType)',
  'event Swap(uint32 indexed askId, uint32 indexed bidId, address askOwner, address bidOwner, uint256 amount0, uint256 amount1)',
  'event CancelLimitOrder(uint32 indexed id)',
]);

export type Pair = { router: Hex; address: Hex; id: number; base: Token; quote: Token };

/** The ticks are in atoms, and the minimums in ticks. */
export interface Listing extends Pair {
  sizeTick: bigint;
  priceTick: bigint;
  minSize: bigint;
  minValue: bigint;
}

export async function readListings(read: Reader, { router, factory, books }: Deployment): Promise<Listing[]> {
  const [details = []] = await readEach(read, [callOf(factory, abi, 'getAllOrderBooksDetails', [])]);
  const known = Object.entries(books).flatMap(([symbol, address]) =>
    details.filter(({ book }) => sameAddress(book, address)).map((detail) => ({ ...detail, symbol })),
  );
  const token = async (symbol: string, address: Hex): Promise<Token> => ({
    symbol,
    address,
    decimals: await readOne(read, callOf(address, erc20Abi, 'decimals', [])),
  });
  const ticks = await readAll(read, known, ({ book }) => callOf(book, abi, 'priceTick', []));
  return Promise.all(
    ticks.map(async ([{ book: address, id, sizeTick, ...detail }, priceTick]) => {
      const [base, quote] = await Promise.all([token(detail.symbol, detail.token0), token(QUOTE, detail.token1)]);
      const minimums = { minSize: detail.minToken0BaseAmount, minValue: detail.minToken1BaseAmount };
      return { router, address, id, base, quote, sizeTick, priceTick, ...minimums };
    }),
  );
}

/** In atoms. The price is of one whole coin. */
export interface Resting {
  pair: Pair;
  id: number;
  owner: Hex;
  isAsk: boolean;
  size: bigint;
  price: bigint;
}

const PAGE = 100;

/** Best first. A page is padded with zeros, which no order has for its id. */
export async function readSide(read: Reader, pair: Pair, isAsk: boolean): Promise<Resting[]> {
  const orders = new Map<number, Resting>();
  let start = 0;
  do {
    const page = await readOne(read, callOf(pair.router, abi, 'getPaginatedOrders', [pair.id, start, isAsk, PAGE]));
    for (const [at, id] of page.ids.entries()) {
      const [owner, size, price] = [page.owners[at], page.amount0s[at], page.prices[at]];
      if (id && owner && size && price) orders.set(id, { pair, id, owner, isAsk, size, price });
    }
    start = page.ids[PAGE - 1] ?? 0;
  } while (start !== 0);
  return [...orders.values()];
}

/** The chain keeps no list of one account's orders, so this reads every book whole. */
export async function readResting(read: Reader, pairs: Pair[], account: Hex): Promise<Resting[]> {
  const sides = await Promise.all(pairs.flatMap((pair) => [readSide(read, pair, false), readSide(read, pair, true)]));
  return sides.flat().filter(({ owner }) => sameAddress(owner, account));
}

export const cancelCall = ({ router, id }: Pair, order: number): Call =>
  callOf(router, abi, 'cancelLimitOrder', [id, order]);
