import Big from 'big.js';
import { decimal, max, min } from '../../lib/decimal.ts';
import type { Position } from '../../venues/account.ts';
import type { Danger } from './notices.ts';

/**
 * A warning comes halfway from the entry to the liquidation price, within these shares of the price. A fixed share
 * would warn of every highly leveraged position as it opens.
 */
const WARNING_GAP = { least: '0.005', most: '0.05' };
/** Multiples of the warning gap: beyond the first it can warn again, and within the second it is watched closely. */
const REARM = '1.5';
const AT_RISK = '1.75';

export interface Assessment {
  /** Those to warn of now. */
  dangers: Danger[];
  warned: string[];
  atRisk: boolean;
}

export function assess(positions: Position[], warnedBefore: string[]): Assessment {
  const found: Assessment = { dangers: [], warned: [], atRisk: false };
  for (const { marketId, size, entryPrice, markPrice, liquidationPrice } of positions) {
    if (!liquidationPrice || [liquidationPrice, markPrice, entryPrice].some((price) => Big(price).lte(0))) continue;
    const direction = Big(size).gt(0) ? 1 : -1;
    const gap = max(0, Big(markPrice).minus(liquidationPrice).times(direction).div(markPrice));
    const halfway = Big(entryPrice).minus(liquidationPrice).abs().div(entryPrice).div(2);
    const warningGap = min(WARNING_GAP.most, max(WARNING_GAP.least, halfway));

    const name = `${marketId} ${direction}`;
    const known = warnedBefore.includes(name);
    if (gap.lte(warningGap.times(AT_RISK))) found.atRisk = true;
    if (gap.gt(known ? warningGap.times(REARM) : warningGap)) continue;
    found.warned.push(name);
    if (!known) found.dangers.push({ marketId, size, markPrice, liquidationPrice, gap: decimal(gap) });
  }
  return found;
}
