import type { Fill } from '../account.ts';
import type { Submission } from '../action.ts';
import { RefusedError } from '../errors.ts';
import { perform } from './actions.ts';
import { openAccount, type PaperAccount, type Receipt } from './document.ts';
import { totalOf } from './fills.ts';
import type { Moment } from './quotes.ts';

/** `forgotten`: if it had a receipt, that has been dropped. */
export type Outcome = Receipt['outcome'] | { status: 'forgotten' };

/** How a submission stands now, or nothing if it is sure not to have arrived yet. */
export function recall(account: PaperAccount, { clientId, deadline }: Submission): Outcome | undefined {
  const outcome = account.receipts.find((receipt) => receipt.clientId === clientId)?.outcome;
  if (!outcome) return deadline <= account.forgottenUntil ? { status: 'forgotten' } : undefined;
  const hasEnded = outcome.status === 'open' && !account.orders.some((order) => order.id === outcome.orderId);
  return hasEnded ? { ...outcome, status: 'closed' } : outcome;
}

/** Decides a submission once and for all. Past its deadline, the receipt shuts out a copy that is still on its way. */
export function decide(
  account: PaperAccount,
  submission: Submission,
  moment: Moment,
): { next: PaperAccount; result: Outcome } {
  const known = recall(account, submission);
  if (known) return { next: account, result: known };

  const { clientId, deadline, action } = submission;
  const conclude = (after: PaperAccount, outcome: Receipt['outcome']) => ({
    next: { ...after, receipts: [...after.receipts, { clientId, deadline, outcome }] },
    result: outcome,
  });
  if (moment.now > deadline) return conclude(account, { status: 'expired' });
  try {
    const draft = openAccount(account);
    return conclude(draft, perform(draft, action, moment));
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    return conclude(account, { status: 'rejected', reason: error.reason, detail: error.message });
  }
}

/** Adds a resting order's later fills to its receipt. */
export function noteFills(account: PaperAccount, orderId: string, fills: Fill[]): void {
  for (const { outcome } of account.receipts) {
    if (outcome.status !== 'open' || outcome.orderId !== orderId) continue;
    outcome.filled = totalOf(outcome.filled ? [outcome.filled, ...fills] : fills);
  }
}
