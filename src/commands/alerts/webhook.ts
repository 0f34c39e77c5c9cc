import { parseWebhookUrl } from '../../alerts/webhooks/address.ts';
import { succeeded } from '../../alerts/webhooks/deliver.ts';
import { queueEvents } from '../../alerts/webhooks/events.ts';
import { deleteWebhook, findWebhook, PAGE_LIFETIME, setWebhook, type Webhook } from '../../alerts/webhooks/webhooks.ts';
import type { Card } from '../../cards/card.ts';
import { dateTime } from '../../cards/format.ts';
import { isOff } from '../../input/alert.ts';
import { fold } from '../../input/normalize.ts';
import { MINUTE } from '../../lib/time.ts';
import { type Context, defineCommand } from '../command.ts';
import { chatOf } from './chat.ts';

function parse(text: string): URL | 'show' | 'test' | 'off' {
  // Discord users wrap a link in angle brackets to keep it from being previewed.
  const typed = fold(text).replace(/^<(.*)>$/, '$1');
  if (!typed) return 'show';
  if (typed.toLowerCase() === 'test') return 'test';
  return !typed.includes(':') && isOff(typed) ? 'off' : parseWebhookUrl(typed);
}

/** Its answers may land in the admin's private chat, where a button would act on the wrong chat. So it has none to run. */
export const webhook = defineCommand({
  name: 'webhook',
  description: 'webhooks.command',
  examples: ['/webhook'],
  access: 'admin',
  audience: 'owner',
  options: [{ name: 'url', description: 'webhooks.option' }],
  parse,
  async run(context, asked) {
    const { db, t } = context;
    if (asked instanceof URL) return create(context, asked);
    const current = await findWebhook(db, chatOf(context));
    if (!current) return { title: t('webhooks.none'), notes: [t('webhooks.how')] };
    if (asked === 'show') return statusCard(context, current);
    if (asked === 'off') {
      await deleteWebhook(db, current.id);
      return { title: t('webhooks.removed'), tone: 'good' };
    }
    await queueEvents(context, db, [{ webhookId: current.id, event: { type: 'test' } }]);
    return { title: t('webhooks.testQueued') };
  },
});

async function create(context: Context, url: URL): Promise<Card> {
  const { t, user, config } = context;
  const page = await setWebhook(context, chatOf(context), user.id, url);
  return {
    title: t('webhooks.title', { host: url.host }),
    tone: 'good',
    notes: [
      t('webhooks.once', { minutes: PAGE_LIFETIME / MINUTE }),
      ...(config.publicUrl ? [] : [t('keys.connect.localOnly')]),
      t('webhooks.manage'),
    ],
    buttons: [[{ label: t('webhooks.open'), url: page }]],
  };
}

/** Only the host is shown, since a path often holds a token. */
function statusCard({ t }: Context, { url, outcome, triedAt }: Webhook): Card {
  const card: Card = { title: t('webhooks.title', { host: new URL(url).host }), notes: [t('webhooks.manage')] };
  if (!outcome || triedAt === null) return card;
  const result =
    'failure' in outcome
      ? t(`webhooks.outcome.${outcome.failure}`)
      : t(succeeded(outcome) ? 'webhooks.outcome.delivered' : 'webhooks.outcome.refused', outcome);
  return {
    ...card,
    tone: succeeded(outcome) ? 'good' : 'warning',
    rows: [
      [t('webhooks.lastTry'), dateTime(triedAt)],
      [t('webhooks.result'), result],
    ],
  };
}
