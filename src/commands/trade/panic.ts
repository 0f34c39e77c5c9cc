import { quotePanic } from '../../trading/panic.ts';
import { withPriority } from '../../venues/http.ts';
import { defineCommand } from '../command.ts';
import { offer } from './offer.ts';

export const panic = defineCommand({
  name: 'panic',
  description: 'trade.command.panic',
  examples: ['/panic'],
  access: 'trader',
  audience: 'owner',
  async run(context) {
    const { t, user } = context;
    const proposal = await withPriority('order', () => quotePanic(context, user));
    if (proposal.legs.length > 0) return offer(context, proposal, '/panic');
    const { missed = [] } = proposal.details ?? {};
    return missed.length > 0
      ? { title: t('trade.note.missed', { names: missed.join(', ') }), tone: 'bad' }
      : { title: t('trade.panic.nothing') };
  },
});
