import { planTitle } from '../../cards/plans.ts';
import { quotePanic } from '../../trading/panic.ts';
import { activePlans } from '../../trading/plans.ts';
import { defineCommand } from '../command.ts';
import { offer } from './offer.ts';
import { urgently } from './urgent.ts';

export const panic = defineCommand({
  name: 'panic',
  description: 'trade.command.panic',
  examples: ['/panic'],
  access: 'trader',
  audience: 'owner',
  async run(context) {
    const { db, t, user } = context;
    const plans = await activePlans(db, user.id);
    const proposal = await urgently(context, () => quotePanic(context, user, plans));
    if (proposal.legs.length > 0 || plans.length > 0) {
      const card = await offer(context, proposal, '/panic');
      const stops = plans.map((plan) => ({ title: t('plans.willStop', { plan: planTitle(context, plan) }) }));
      return { ...card, items: [...stops, ...(card.items ?? [])] };
    }
    const { missed = [] } = proposal.details ?? {};
    return missed.length > 0
      ? { title: t('trade.note.missed', { names: missed.join(', ') }), tone: 'bad' }
      : { title: t('trade.panic.nothing') };
  },
});
