import { Problem } from '../lib/problem.ts';

export const COINS = ['BTC', 'ETH', 'SOL', 'XRP', 'DOGE', 'AVAX', 'LINK', 'LTC', 'DOT', 'HBAR'] as const;
export type Coin = (typeof COINS)[number];

export const COIN_NAMES: Record<Coin, string> = {
  BTC: 'Bitcoin',
  ETH: 'Ethereum',
  SOL: 'Solana',
  XRP: 'XRP',
  DOGE: 'Dogecoin',
  AVAX: 'Avalanche',
  LINK: 'Chainlink',
  LTC: 'Litecoin',
  DOT: 'Polkadot',
  HBAR: 'Hedera',
};

/** From a ticker or a name in any case, or a market such as `BTC-PERP` or `$eth/usdc`. */
export function findCoin(typed: string): Coin | undefined {
  const name = typed
    .normalize('NFKC')
    .trim()
    .toUpperCase()
    .replace(/^\$|[-/_]?(USD[CT]?|PERP)$/g, '');
  return COINS.find((coin) => coin === name || COIN_NAMES[coin].toUpperCase() === name);
}

export function requireCoin(typed: string): Coin {
  const coin = findCoin(typed);
  if (!coin) throw new Problem('signals.problem.coin', { typed, coins: COINS.join(', ') });
  return coin;
}
