import { PAPER } from '../../venues/registry.ts';
import { defineCommand } from '../command.ts';

export const start = defineCommand({
  name: 'start',
  description: 'chat.command.start',
  access: 'anyone',
  audience: 'anyone',
  // Anyone can craft a start link, so its payload is accepted and means nothing.
  parse: () => undefined,
  async run({ t, venues }) {
    const connect = { label: t('chat.start.connect'), run: '/connect', shared: true };
    return {
      title: t('chat.start.title'),
      notes: [t('chat.start.pitch'), t('chat.start.paper'), t('chat.start.safety')],
      buttons: [
        [{ label: t('chat.start.try'), style: 'primary', run: `/buy BTC $100 on ${PAPER}`, shared: true }],
        [
          ...(venues.ids.some((id) => id !== PAPER) ? [connect] : []),
          { label: t('chat.start.help'), run: '/help', shared: true },
          { label: t('chat.start.language'), run: '/lang', shared: true },
        ],
      ],
    };
  },
});
