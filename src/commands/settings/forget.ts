import type { Card } from '../../cards/card.ts';
import { canSign, grantedKeys } from '../../keys/keys.ts';
import { MINUTE } from '../../lib/time.ts';
import { checkSettled, forgetUser } from '../../users/forget.ts';
import { type Context, defineCommand } from '../command.ts';

/** Nobody should lose their keys to a stray tap on an old message. */
const QUESTION_LIFETIME = 5 * MINUTE;

export const forget = defineCommand({
  name: 'forget',
  description: 'settings.command.forget',
  examples: ['/forget'],
  access: 'trader',
  audience: 'owner',
  run: ask,
});

/** Takes the time until which the answer counts, or `no`. */
export const forgetAnswer = defineCommand({
  name: 'forget_answer',
  description: 'settings.command.forget',
  access: 'trader',
  audience: 'owner',
  internal: true,
  parse: (text) => text,
  async run(context, answer) {
    const { db, clock, t, user } = context;
    if (answer === 'no') return { title: t('settings.forget.kept') };
    if (clock() >= Number(answer)) return ask(context);
    const registered = await registeredAt(context);
    await forgetUser(db, user.id);
    // A button here would be stored under the name that was just erased.
    return {
      title: t('settings.forget.done'),
      tone: 'good',
      notes: [
        ...(registered ? [t('settings.forget.revokeThere', { venues: registered })] : []),
        t('settings.forget.stays'),
      ],
    };
  },
});

async function ask(context: Context): Promise<Card> {
  const { db, clock, t, user } = context;
  const { waitingStops } = await checkSettled(db, user.id);
  const registered = await registeredAt(context);
  const yes = `/forget_answer ${clock() + QUESTION_LIFETIME}`;
  return {
    title: t('settings.forget.title'),
    tone: 'warning',
    notes: [
      t('settings.forget.what'),
      ...(registered ? [t('settings.forget.revokeFirst', { venues: registered })] : []),
      t('settings.forget.stays'),
      ...(waitingStops ? [t('settings.forget.waitingStops')] : []),
    ],
    buttons: [
      [
        { label: t('trade.button.confirm'), style: 'danger', run: yes, replace: true },
        { label: t('trade.button.cancel'), run: '/forget_answer no', replace: true },
      ],
    ],
  };
}

/** The names of the venues that may still honour a key of this user's. */
async function registeredAt(context: Context): Promise<string> {
  const keys = (await grantedKeys(context, context.user.id)).filter(canSign);
  return [...new Set(keys.map(({ venue }) => context.venues.name(venue)))].join(', ');
}
