import { openDesk } from '../../trading/desk.ts';
import { PAPER } from '../../venues/registry.ts';
import { defineCommand } from '../command.ts';

export const reset = defineCommand({
  name: 'reset',
  description: 'trade.command.reset',
  examples: ['/reset'],
  access: 'trader',
  audience: 'owner',
  async run({ t }) {
    return {
      title: t('trade.reset.title'),
      notes: [t('trade.reset.warning')],
      buttons: [[{ label: t('trade.reset.button'), style: 'danger', run: '/reset_paper', replace: true }]],
    };
  },
});

export const resetPaper = defineCommand({
  name: 'reset_paper',
  description: 'trade.command.reset',
  access: 'trader',
  audience: 'owner',
  internal: true,
  async run(context) {
    const { venue, access } = await openDesk(context, context.user, PAPER);
    await venue.simulation?.reset(access);
    return { title: context.t('trade.reset.done', { equity: (await venue.account(access)).equity }), tone: 'good' };
  },
});
