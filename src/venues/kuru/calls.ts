import type Big from 'big.js';
import { type Hex, zeroAddress } from 'viem';
import type { Decimal } from '../../lib/decimal.ts';
import { type Call, callOf, type Token, toAtoms } from '../chain/calls.ts';
import { RefusedError } from '../errors.ts';
import type { Side } from '../market.ts';
import { bookAbi, MARGIN, marginAbi, type Pair, USDC } from './contracts.ts';

const HIGHEST_PRICE = 2n ** 32n - 1n;

/** The price is scaled, never divided by the tick. */
export function limitCall(pair: Pair, side: Side, price: Decimal, size: Decimal, postOnly: boolean): Call {
  const scaled = toAtoms(price, pair.priceDecimals);
  if (scaled > HIGHEST_PRICE) throw new RefusedError('invalidPrice', `The book cannot hold a price of ${price}.`);
  const method = side === 'buy' ? 'addBuyOrder' : 'addSellOrder';
  return callOf(pair.address, bookAbi, method, [Number(scaled), toAtoms(size, pair.sizeDecimals), postOnly]);
}

/** Spends `input` from the margin account, and reverts unless at least `floor` comes back, after the fee. */
export function marketCall(pair: Pair, side: Side, input: Big.BigSource, floor: Big.BigSource, whole = false): Call {
  // A buy's input is in the book's price units, not in USDC's.
  const [method, inputDecimals, output] =
    side === 'buy'
      ? (['placeAndExecuteMarketBuy', pair.priceDecimals, pair.token] as const)
      : (['placeAndExecuteMarketSell', pair.sizeDecimals, USDC] as const);
  const least = toAtoms(floor, output.decimals);
  // With no floor the order would take any price.
  if (least === 0n) throw new RefusedError('belowMinimum', 'The order is too small to have a worst price.');
  return callOf(pair.address, bookAbi, method, [toAtoms(input, inputDecimals), least, true, whole]);
}

export const cancelCall = (market: Hex, ids: number[]): Call => callOf(market, bookAbi, 'batchCancelOrders', [ids]);

export const depositCall = (account: Hex, token: Token, atoms: bigint): Call => ({
  ...callOf(MARGIN, marginAbi, 'deposit', [account, token.address, atoms]),
  value: token.address === zeroAddress ? atoms : 0n,
});
