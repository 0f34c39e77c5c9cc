import { Problem } from '../lib/problem.ts';
import { MINUTE, SECOND } from '../lib/time.ts';
import type { Services } from '../services.ts';
import { isCoolingDown, walletContext } from '../venues/wallet.ts';
import type { LegProposal, Proposal } from './order.ts';

/** Wallet prompts on one card. */
const MOST_CANCELS = 8;

export interface Routed {
  proposal: Proposal;
  /** It is confirmed on the signing page, and not by a button. */
  byWallet: boolean;
}

/**
 * Settles who signs a proposal's legs. Cancels of all an account's orders go by cancel-all, which keeps a panic to one
 * press. Whatever else needs a wallet cannot share a card with other venues, and is left out of one that has them.
 */
export async function routeSigning({ venues, clock }: Services, proposal: Proposal): Promise<Routed> {
  const signers = await Promise.all(proposal.legs.map(async ({ venue }) => (await venues.get(venue)).wallet));
  const own = proposal.legs.filter((_, index) => signers[index]);
  const [first] = own;
  if (!first) return { proposal, byWallet: false };

  const coversAll = (leg: LegProposal): boolean =>
    own.filter(({ keyId }) => keyId === leg.keyId).length === walletContext(leg.action).openOrders;
  if (proposal.kind === 'panic' || (proposal.legs.length > 1 && own.every(coversAll))) {
    const legs = proposal.legs.map((leg) => (own.includes(leg) ? swept(leg) : leg));
    return { proposal: { ...proposal, legs }, byWallet: false };
  }

  if (own.length < proposal.legs.length) {
    const missed = [...(proposal.details?.missed ?? []), ...new Set(own.map(({ venue }) => venues.name(venue)))];
    const legs = proposal.legs.filter((leg) => !own.includes(leg));
    return { proposal: { ...proposal, legs, details: { ...proposal.details, missed } }, byWallet: false };
  }

  if (own.length > MOST_CANCELS) throw new Problem('sign.problem.tooMany', { most: MOST_CANCELS });
  const now = clock();
  if (own.every(({ action }) => isCoolingDown(action, now))) {
    const soonest = Math.min(...own.map(({ action }) => walletContext(action).cancelFrom ?? now));
    throw new Problem('sign.problem.cooldown', {
      venue: venues.name(first.venue),
      minutes: (signers[0]?.cancelCooldown ?? 0) / MINUTE,
      seconds: Math.ceil((soonest - now) / SECOND),
    });
  }
  return { proposal, byWallet: true };
}

const swept = (leg: LegProposal): LegProposal => ({
  ...leg,
  action: { ...leg.action, context: { ...leg.action.context, sweep: true } },
});
