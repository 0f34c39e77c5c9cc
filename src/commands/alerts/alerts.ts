import {
  deleteAlert,
  listAlerts,
  MOST_ALERTS,
  pauseAlert,
  requireAlert,
  resumeAlert,
  setCooldown,
  usualCooldown,
} from '../../alerts/alerts.ts';
import { type AlertAction, alertCard, alertsCard } from '../../cards/alerts.ts';
import type { Card } from '../../cards/card.ts';
import { type Context, defineCommand } from '../command.ts';
import { chatOf } from './chat.ts';

async function list(context: Context): Promise<Card> {
  const chat = chatOf(context);
  return alertsCard(context, await listAlerts(context.db, chat), MOST_ALERTS[chat.kind], context.clock());
}

export const alerts = defineCommand({
  name: 'alerts',
  description: 'alerts.command.alerts',
  examples: ['/alerts'],
  access: 'admin',
  audience: 'anyone',
  run: list,
});

export const editAlert = defineCommand({
  name: 'alerts_edit',
  description: 'alerts.command.alerts',
  access: 'admin',
  audience: 'anyone',
  internal: true,
  parse: (text) => text.split(' ') as [action: AlertAction, id: string],
  async run(context, [action, id]) {
    const { db, t, clock } = context;
    const chat = chatOf(context);
    if (action === 'delete') {
      await deleteAlert(db, chat, id);
      return { ...(await list(context)), notes: [t('alerts.list.deleted')] };
    }
    if (action === 'pause') await pauseAlert(db, chat, id);
    if (action === 'resume') await resumeAlert(context, chat, id);
    if (action === 'once') await setCooldown(db, chat, id, null);
    if (action === 'repeat') await setCooldown(db, chat, id, usualCooldown((await requireAlert(db, chat, id)).kind));
    return alertCard(context, await requireAlert(db, chat, id), clock());
  },
});
