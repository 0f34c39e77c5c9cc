import { historyCard } from '../../cards/history.ts';
import { type Cursor, pastOrders } from '../../trading/history.ts';
import { defineCommand } from '../command.ts';

export const history = defineCommand({
  name: 'history',
  description: 'history.command.history',
  examples: ['/history'],
  access: 'trader',
  audience: 'owner',
  run: async (context) => historyCard(context, await pastOrders(context.db, context.user.id), true),
});

export const olderHistory = defineCommand({
  name: 'history_older',
  description: 'history.command.history',
  access: 'trader',
  audience: 'owner',
  internal: true,
  parse(text): Cursor {
    const [time, id = ''] = text.split(' ');
    return { claimedAt: Number(time), id };
  },
  run: async (context, after) => historyCard(context, await pastOrders(context.db, context.user.id, after), false),
});
