import * as z from 'zod';
import type { Side } from '../market.ts';

/** The stablecoins that count as dollars. */
export const DOLLARS: ReadonlySet<string> = new Set(['USDC', 'USDT0', 'USDE', 'USDH']);

const WRAPPED = new Map([
  ['UBTC', 'BTC'],
  ['UETH', 'ETH'],
  ['USOL', 'SOL'],
]);

/** A spot token under the name that traders know. Anyone can list a token, so one that calls itself BTC gets none. */
export function assetName(token: string): string | undefined {
  return [...WRAPPED.values()].includes(token) ? undefined : (WRAPPED.get(token) ?? token);
}

/** A spot pair is `@107` or `PURR/USDC`. */
export const isSpotCoin = (coin: string): boolean => coin.startsWith('@') || coin.includes('/');

/** A coin of another dex (HIP-3) is `dex:COIN`. The main dex is called ''. */
export const dexOf = (coin: string): string => coin.slice(0, Math.max(0, coin.indexOf(':')));

/** How a request names a dex. */
export const onDex = (dex: string): { dex?: string } => (dex ? { dex } : {});

export const zSide = z.enum(['B', 'A']).transform((side): Side => (side === 'B' ? 'buy' : 'sell'));
