import { Problem } from '../lib/problem.ts';
import type { Proposal } from '../trading/order.ts';
import type { Group } from './groups.ts';

/** The ways out of a trade, and what it takes to find and change the rules. */
export const ALWAYS_ON = ['close', 'cancel', 'tp', 'sl', 'panic', 'disconnect', 'group', 'help'];

/** Throws if the group has switched the command off. An internal `reset_paper` goes with `reset`. */
export function checkCommand(group: Group | undefined, command: string): void {
  const [name = command] = command.split('_');
  if (group?.commandsOff.includes(name)) throw new Problem('groups.rule.off', { name });
}

/** Throws the first of the group's rules that a trade would break. What only takes risk off breaks none. */
export function checkTrade(group: Group | undefined, command: string, { risk, legs }: Proposal): void {
  if (!group || !risk) return;
  checkCommand(group, command);
  const { markets, maxLeverage } = group;
  const barred = markets && legs.find(({ action }) => !markets.includes(action.market.base.toUpperCase()));
  if (barred) {
    throw new Problem('groups.rule.market', { symbol: barred.action.market.symbol, markets: markets.join(', ') });
  }
  if (maxLeverage && risk.leverage && risk.leverage > maxLeverage) {
    throw new Problem('groups.rule.leverage', { leverage: risk.leverage, limit: maxLeverage });
  }
}
