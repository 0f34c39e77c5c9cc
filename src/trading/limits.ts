import Big from 'big.js';
import type { Key } from '../keys/keys.ts';
import { decimal, max } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { dayNumber } from '../lib/time.ts';
import type { Services } from '../services.ts';
import type { Proposal } from './order.ts';
import { isPaused } from './pause.ts';

/**
 * Throws the first limit that new risk would break. This explains, before a card and after a refused Confirm;
 * the claim is what enforces.
 */
export async function checkLimits({ db, clock }: Services, key: Key, risk: Proposal['risk']): Promise<void> {
  if (!risk) return;
  if (await isPaused(db)) throw new Problem('trade.limit.paused');
  if (Big(risk.value).gt(key.maxOrder)) {
    throw new Problem('trade.limit.order', { value: risk.value, limit: key.maxOrder });
  }
  const left = max(0, Big(key.maxDay).minus(key.spentDay >= dayNumber(clock()) ? key.spent : 0));
  if (left.lt(risk.value)) throw new Problem('trade.limit.day', { left: decimal(left), limit: key.maxDay });
  if (risk.leverage && risk.leverage > key.maxLeverage) {
    throw new Problem('trade.limit.leverage', { leverage: risk.leverage, limit: key.maxLeverage });
  }
}
