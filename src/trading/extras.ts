import type { Services } from '../services.ts';
import type { Action, AnyAction, ExtraAction } from '../venues/action.ts';
import { type Desk, legFor } from './desk.ts';
import type { LegProposal } from './order.ts';

/** The order path stores an action and hands it to its venue unread, and `legFor` checks that the venue takes it. */
export const extraLeg = (services: Services, desk: Desk, action: ExtraAction): LegProposal =>
  legFor(services, desk, action as AnyAction as Action);

/** A quote or a transfer is the only leg of its order. */
export function extraOf({ legs: [leg] }: { legs: { action: AnyAction }[] }): ExtraAction | undefined {
  return leg?.action.type === 'quote' || leg?.action.type === 'transfer' ? leg.action : undefined;
}
