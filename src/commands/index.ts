import { balance } from './account/balance.ts';
import { orders } from './account/orders.ts';
import { positions } from './account/positions.ts';
import { reset, resetPaper } from './account/reset.ts';
import { venue } from './account/venue.ts';
import { alertCommands } from './alerts/index.ts';
import type { Command, Section } from './command.ts';
import { rates } from './fx/rates.ts';
import { swap } from './fx/swap.ts';
import { helpCommand } from './general/help.ts';
import { lang } from './general/lang.ts';
import { start } from './general/start.ts';
import { groupCommands } from './groups/index.ts';
import { historyCommands } from './history/index.ts';
import { keyCommands } from './keys/index.ts';
import { marketCommands } from './market/index.ts';
import { optionCommands } from './options/index.ts';
import { planCommands } from './plans/index.ts';
import { settingsCommands } from './settings/index.ts';
import { signalCommands } from './signals/index.ts';
import { cancel, cancelOrder } from './trade/cancel.ts';
import { claim } from './trade/claim.ts';
import { close } from './trade/close.ts';
import { leverage } from './trade/leverage.ts';
import { panic } from './trade/panic.ts';
import { sl, stops, tp } from './trade/stops.ts';
import { buy, long, sell, short } from './trade/trade.ts';

/** Every command. The menus, /help and the table in the manual are all made from this. */
export const SECTIONS: Section[] = [
  {
    name: 'trading',
    commands: [
      buy,
      sell,
      long,
      short,
      close,
      tp,
      sl,
      stops,
      leverage,
      cancel,
      cancelOrder,
      claim,
      ...optionCommands,
      swap,
      ...planCommands,
      panic,
    ],
  },
  {
    name: 'account',
    commands: [
      positions,
      orders,
      balance,
      ...historyCommands,
      ...keyCommands,
      venue,
      ...settingsCommands,
      reset,
      resetPaper,
    ],
  },
  { name: 'markets', commands: [...marketCommands, rates, ...signalCommands] },
  { name: 'alerts', commands: alertCommands },
  { name: 'groups', commands: groupCommands },
  { name: 'general', commands: [start, helpCommand(() => SECTIONS), lang] },
];

export const COMMANDS: Command[] = SECTIONS.flatMap(({ commands }) => commands);
