import Big from 'big.js';
import { type Decimal, decimal, sum } from '../lib/decimal.ts';
import type { Coin } from './coins.ts';
import { logistic, STRONG } from './score.ts';

export const PROFILES = ['chill', 'balanced', 'sendit'] as const;
export type Profile = (typeof PROFILES)[number];

/** `skew` is how far a reading moves the mix, `cash` the least kept in USDC, `drawdown` the /limits preset's guard. */
const TERMS: Record<Profile, { skew: number; cash: number; drawdown: Decimal }> = {
  chill: { skew: 0.4, cash: 0.4, drawdown: '0.05' },
  balanced: { skew: 0.7, cash: 0.2, drawdown: '0.1' },
  sendit: { skew: 1, cash: 0.05, drawdown: '0.2' },
};

/** The profile that a user's drawdown guard stands for. Default limits say nothing of someone's appetite. */
export const profileOf = (drawdown: Decimal | undefined): Profile =>
  drawdown ? (PROFILES.find((profile) => Big(drawdown).lte(TERMS[profile].drawdown)) ?? 'sendit') : 'balanced';

/** Shares that add up to exactly 1. */
export function basket(coin: Coin, z: number, profile: Profile): [asset: string, share: Decimal][] {
  const { skew, cash } = TERMS[profile];
  const invested = Big(z <= -STRONG ? 0 : Math.min(1 - cash, skew * logistic(z)));
  const own = invested.times('0.7').round(4, Big.roundDown);
  const other = invested.times('0.3').round(4, Big.roundDown);
  return [
    [coin, decimal(own)],
    [coin === 'BTC' ? 'ETH' : 'BTC', decimal(other)],
    ['USDC', decimal(Big(1).minus(sum([own, other])))],
  ];
}
