import { keysCard } from '../../cards/keys.ts';
import { grantedKeys } from '../../keys/keys.ts';
import { linkingOf } from '../../keys/links.ts';
import { defineCommand } from '../command.ts';

export const keys = defineCommand({
  name: 'keys',
  description: 'keys.list.description',
  examples: ['/keys'],
  access: 'trader',
  audience: 'owner',

  async run(context) {
    const keys = await grantedKeys(context, context.user.id);
    const card = keysCard(context, keys);
    const onChain = keys.find(({ holdsGas }) => holdsGas);
    if (!onChain) return card;
    const exit = { label: context.t('chain.openExit'), url: (await linkingOf(context, onChain.venue)).keysPage };
    return { ...card, buttons: [...(card.buttons ?? []), [exit]] };
  },
});
