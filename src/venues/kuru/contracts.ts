import { type Hex, parseAbi, zeroAddress } from 'viem';
import type { Decimal } from '../../lib/decimal.ts';
import { type Chain, callOf, type Query, type Reader, readEach, type Token } from '../chain/calls.ts';
import type { Network } from '../venue.ts';

export const CHAINS: Record<Network, Chain> = {
  mainnet: { id: 143, name: 'Monad', coin: 'MON', rpc: 'https://rpc.monad.xyz' },
  testnet: { id: 10143, name: 'Monad Testnet', coin: 'MON', rpc: 'https://testnet-rpc.monad.xyz' },
};

export const MARGIN = '0x2A68ba1833cDf93fa9Da1EEbd7F46242aD8E90c5';
export const USDC: Token = { symbol: 'USDC', address: '0x754704Bc059F8C67012fEd69BC8A327a5aafb603', decimals: 6 };
export const MON: Token = { symbol: 'MON', address: zeroAddress, decimals: 18 };

/**
 * Anyone can create a market, so only these are traded. `lot` is ours: the contracts count far finer than people do.
 * The exit page knows no other markets, so none may ever leave this list.
 */
const LISTED: { address: Hex; base: string; lot: Decimal }[] = [
  { address: '0x065C9d28E428A0db40191a54d33d5b7c71a9C394', base: 'MON', lot: '0.01' },
  { address: '0xa6afd386135b7d41a6c40c525abc4a1019b0d132', base: 'ETH', lot: '0.0001' },
  { address: '0x40c49f171202f91ff5d2fae34c22dd2bfdd22af0', base: 'BTC', lot: '0.000001' },
];

export const bookAbi = parseAbi([
  'function addBuyOrder(uint32 price, uint96 size, bool postOnly)',
  'function addSellOrder(uint32 price, uint96 size, bool postOnly)',
  'function batchCancelOrders(uint40[] orderIds)',
  'function placeAndExecuteMarketBuy(uint96 quoteSize, uint256 minAmountOut, bool isMargin, bool isFillOrKill)',
  'function placeAndExecuteMarketSell(uint96 size, uint256 minAmountOut, bool isMargin, bool isFillOrKill)',
  'function getMarketParams() view returns (uint32, uint96, address, uint256, address, uint256, uint32, uint96, uint96, uint256, uint256)',
  'function bestBidAsk() view returns (uint256 bid, uint256 ask)',
  'function getL2Book() view returns (bytes)',
  'function s_buyPricePoints(uint256 price) view returns (uint40 head, uint40 tail)',
  'function s_sellPricePoints(uint256 price) view returns (uint40 head, uint40 tail)',
  'function s_orders(uint40 id) view returns (address owner, uint96 size, uint40 prev, uint40 next, uint40 flippedId, uint32 price, uint32 flippedPrice, bool isBuy)',
  'event OrderCreated(uint40 orderId, address owner, uint96 size, uint32 price, bool isBuy)',
  'event Trade(uint40 orderId, address makerAddress, bool isBuy, uint256 price, uint96 updatedSize, address takerAddress, address txOrigin, uint96 filledSize)',
]);

export const marginAbi = parseAbi([
  'function deposit(address user, address token, uint256 amount) payable',
  'function withdraw(uint256 amount, address token)',
  'function getBalance(address user, address token) view returns (uint256)',
]);

/** One order book. Its prices and sizes are whole numbers with so many decimals. */
export type Pair = { address: Hex; token: Token; priceDecimals: number; sizeDecimals: number };

export interface Listing extends Pair {
  lot: Decimal;
  tick: bigint;
  minSize: bigint;
  takerBps: bigint;
  rebateBps: bigint;
}

/** The listed markets that exist on this chain and are quoted in USDC. */
export async function readListings(read: Reader): Promise<Listing[]> {
  const answers = await readEach(
    read,
    LISTED.map(({ address }) => callOf(address, bookAbi, 'getMarketParams', [])),
  );
  return LISTED.flatMap(({ address, base: symbol, lot }, index) => {
    const params = answers[index];
    if (!params) return [];
    const [pricePrecision, sizePrecision, base, decimals, quote, , tick, minSize, , takerBps, rebateBps] = params;
    if (quote !== USDC.address) return [];
    const token = { symbol, address: base, decimals: Number(decimals) };
    const [priceDecimals, sizeDecimals] = [`${pricePrecision}`.length - 1, `${sizePrecision}`.length - 1];
    return [{ address, token, priceDecimals, sizeDecimals, lot, tick: BigInt(tick), minSize, takerBps, rebateBps }];
  });
}

/** Every token that an account can come to hold. */
export const tokensOf = (pairs: Pair[]): Token[] => [
  ...new Map([USDC, MON, ...pairs.map(({ token }) => token)].map((token) => [token.address, token])).values(),
];

/** What open orders have locked is not in it. */
export const freeBalance = (account: Hex, token: Token): Query<bigint> =>
  callOf(MARGIN, marginAbi, 'getBalance', [account, token.address]);
