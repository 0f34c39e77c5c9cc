import type { Card } from '../../cards/card.ts';
import { Problem } from '../../lib/problem.ts';
import { extraOf } from '../../trading/extras.ts';
import type { Proposal } from '../../trading/order.ts';
import type { Context } from '../command.ts';
import { offer } from '../trade/offer.ts';

/** `offer` holds a leg's one market to the group's list. A quote has several and a transfer none, so it is done here. */
export function offerExtra(context: Context, proposal: Proposal, line: string): Promise<Card> {
  const { rules } = context;
  const allowed = rules?.markets;
  const action = extraOf(proposal);
  const lots = action?.type === 'quote' ? action.lots : [];
  const barred = allowed && lots.find(({ market }) => !allowed.includes(market.base.toUpperCase()));
  if (barred) throw new Problem('groups.rule.market', { symbol: barred.market.symbol, markets: allowed.join(', ') });
  return offer({ ...context, rules: rules && { ...rules, markets: null } }, proposal, line);
}
