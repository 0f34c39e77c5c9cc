import Big from 'big.js';
import type { Key } from '../keys/keys.ts';
import { decimal, max } from '../lib/decimal.ts';
import { Problem } from '../lib/problem.ts';
import { dayNumber } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { findGuard, refuseIfTripped } from './guard.ts';
import type { Proposal } from './order.ts';
import { isPaused } from './pause.ts';
import { withDueRaises } from './raises.ts';

export const leftToday = (key: Key, now: number): Big =>
  max(0, Big(key.maxDay).minus(key.spentDay >= dayNumber(now) ? key.spent : 0));

/**
 * Throws the first limit that new risk would break. This explains, before a card and after a refused Confirm;
 * the claim is what enforces.
 */
export async function checkLimits(services: Services, stored: Key, risk: Proposal['risk']): Promise<void> {
  if (!risk) return;
  const { db, clock } = services;
  if (await isPaused(db)) throw new Problem('trade.limit.paused');
  const key = await withDueRaises(services, stored);
  refuseIfTripped(await findGuard(db, key));
  if (Big(risk.value).gt(key.maxOrder)) {
    throw new Problem('trade.limit.order', { value: risk.value, limit: key.maxOrder });
  }
  const left = leftToday(key, clock());
  if (left.lt(risk.value)) throw new Problem('trade.limit.day', { left: decimal(left), limit: key.maxDay });
  if (risk.leverage && risk.leverage > key.maxLeverage) {
    throw new Problem('trade.limit.leverage', { leverage: risk.leverage, limit: key.maxLeverage });
  }
}
