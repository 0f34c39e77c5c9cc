import { Problem } from '../lib/problem.ts';
import type { Proposal } from '../trading/order.ts';
import type { Market } from '../venues/market.ts';
import type { Group } from './groups.ts';

/** The ways out of a trade, and what it takes to find and change the rules. */
export const ALWAYS_ON = ['close', 'cancel', 'tp', 'sl', 'panic', 'plans', 'disconnect', 'group', 'help'];

/** Throws if the group has switched the command off. An internal `reset_paper` goes with `reset`. */
export function checkCommand(group: Group | undefined, command: string): void {
  const [name = command] = command.split('_');
  if (group?.commandsOff.includes(name)) throw new Problem('groups.rule.off', { name });
}

/** Throws the first of the group's rules that a trade would break. What only takes risk off breaks none. */
export function checkTrade(group: Group | undefined, command: string, { risk, legs }: Proposal): void {
  if (!group || !risk) return;
  checkCommand(group, command);
  for (const { action } of legs) {
    if (action.type === 'transfer') continue;
    for (const { market } of action.type === 'quote' ? action.lots : [action])
      checkMarket(group, market, risk.leverage);
  }
}

/** Throws if the group allows no new risk on this market, or none at this leverage. */
export function checkMarket(group: Group | undefined, { base, symbol }: Market, leverage?: number): void {
  if (group?.markets?.includes(base.toUpperCase()) === false) {
    throw new Problem('groups.rule.market', { symbol, markets: group.markets.join(', ') });
  }
  if (group?.maxLeverage && leverage && leverage > group.maxLeverage) {
    throw new Problem('groups.rule.leverage', { leverage, limit: group.maxLeverage });
  }
}
