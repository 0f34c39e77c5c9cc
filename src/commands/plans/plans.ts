import { plansCard, stateCard } from '../../cards/plans.ts';
import { ticksAreRare } from '../../jobs/tick.ts';
import { activePlans, type Plan, progressOf, startPlan, stopPlan } from '../../trading/plans.ts';
import { type Command, type Context, defineCommand } from '../command.ts';

export const plans = defineCommand({
  name: 'plans',
  description: 'plans.command.plans',
  examples: ['/plans'],
  access: 'trader',
  audience: 'owner',
  async run(context) {
    const { db, user } = context;
    const all = await Promise.all((await activePlans(db, user.id)).map((plan) => progressOf(db, plan)));
    return plansCard(context, all, await ticksAreRare(context));
  },
});

/** A button on one plan. However often it is pressed, the answer is how that plan stands. */
const planButton = (name: string, act: (context: Context, id: string) => Promise<Plan | undefined>): Command<string> =>
  defineCommand({
    name,
    description: 'plans.command.plans',
    access: 'trader',
    audience: 'owner',
    internal: true,
    parse: (id) => id,
    async run(context, id) {
      const plan = await act(context, id);
      return plan
        ? stateCard(context, await progressOf(context.db, plan))
        : { title: context.t('plans.state.offered') };
    },
  });

export const planStart = planButton('dca_start', (context, id) => startPlan(context, context.user.id, id));
export const planStop = planButton('plan_stop', ({ db, user }, id) => stopPlan(db, user.id, id));
