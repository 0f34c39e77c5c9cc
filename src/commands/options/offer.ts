import type { Card } from '../../cards/card.ts';
import { checkCommand, checkMarket } from '../../groups/rules.ts';
import { extraOf } from '../../trading/extras.ts';
import type { Proposal } from '../../trading/order.ts';
import { type Context, readLine } from '../command.ts';
import { offer } from '../trade/offer.ts';

/** `offer` holds each leg's one market to a group's rules. A quote has several and a transfer none. */
export function offerExtra({ rules, ...context }: Context, proposal: Proposal, line: string): Promise<Card> {
  checkCommand(rules, readLine(line).name);
  const action = extraOf(proposal);
  if (action?.type === 'quote') for (const { market } of action.lots) checkMarket(rules, market);
  return offer({ ...context, rules: undefined }, proposal, line);
}
