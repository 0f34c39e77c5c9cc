import type { Card } from '../../cards/card.ts';
import { confirmationCard } from '../../cards/confirmation.ts';
import { markLine } from '../../chat/place.ts';
import { checkTrade } from '../../groups/rules.ts';
import type { Proposal } from '../../trading/order.ts';
import { storeOrder } from '../../trading/orders.ts';
import { routeSigning } from '../../trading/wallet-offer.ts';
import { type Context, readLine } from '../command.ts';
import { offerSigning } from '../fx/wallet.ts';

/** The one way from a command to a Confirm button. `line` is the command that makes this card afresh. */
export async function offer(context: Context, proposal: Proposal, line: string): Promise<Card> {
  checkTrade(context.rules, readLine(line).name, proposal);
  const command = markLine(context.startedIn, line);
  const routed = await routeSigning(context, proposal);
  const order = await storeOrder(context.db, routed.proposal, {
    userId: context.user.id,
    command,
    now: context.clock(),
  });
  return routed.byWallet ? offerSigning(context, order) : confirmationCard(context, order);
}
