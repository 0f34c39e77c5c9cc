import type { Card } from '../../cards/card.ts';
import { confirmationCard } from '../../cards/confirmation.ts';
import type { Proposal } from '../../trading/order.ts';
import { storeOrder } from '../../trading/orders.ts';
import type { Context } from '../command.ts';

/** The one way from a command to a Confirm button. `command` is the line that makes this card afresh. */
export async function offer(context: Context, proposal: Proposal, command: string): Promise<Card> {
  const order = await storeOrder(context.db, proposal, { userId: context.user.id, command, now: context.clock() });
  return confirmationCard(context, order);
}
