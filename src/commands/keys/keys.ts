import { keysCard } from '../../cards/keys.ts';
import { grantedKeys } from '../../keys/keys.ts';
import { defineCommand } from '../command.ts';

export const keys = defineCommand({
  name: 'keys',
  description: 'keys.list.description',
  examples: ['/keys'],
  access: 'trader',
  audience: 'owner',
  run: async (context) => keysCard(context, await grantedKeys(context, context.user.id)),
});
