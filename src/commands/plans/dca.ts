import { offerCard } from '../../cards/plans.ts';
import { checkMarket } from '../../groups/rules.ts';
import { ticksAreRare } from '../../jobs/tick.ts';
import { Problem } from '../../lib/problem.ts';
import { openDesk } from '../../trading/desk.ts';
import { offerPlan } from '../../trading/plan-quote.ts';
import { settingsOf } from '../../users/settings.ts';
import { marketOption, namedVenue, onVenueOption, requireMarket } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { parseDca } from './dca-input.ts';

export const dca = defineCommand({
  name: 'dca',
  description: 'plans.command.dca',
  examples: ['/dca BTC $50 daily', '/dca BTC spot $25 every 4h for 2w cap 120000 budget $1000'],
  access: 'trader',
  audience: 'owner',
  options: [
    marketOption,
    { name: 'amount', description: 'plans.option.amount' },
    { name: 'every', description: 'plans.option.every', keyword: 'every' },
    { name: 'for', description: 'plans.option.for', keyword: 'for' },
    { name: 'cap', description: 'plans.option.cap', keyword: 'cap' },
    { name: 'budget', description: 'plans.option.budget', keyword: 'budget' },
    onVenueOption,
  ],
  parse: parseDca,
  async run(context, { order, ...terms }) {
    const { t, user, venues } = context;
    if (order.amount && order.amount.unit !== 'usd') throw new Problem('plans.problem.dollars');
    if (!order.market || !order.amount) return { title: t('plans.usage'), notes: [t('plans.note.change')] };

    const desk = await openDesk(context, user, namedVenue(venues, order));
    const market = requireMarket(desk.markets, order.market, order.kind);
    const offer = await offerPlan(context, desk, {
      ...terms,
      market,
      amount: order.amount.value,
      slippage: order.slippage ?? settingsOf(user).slippage,
    });
    checkMarket(context.rules, market, offer.leverage);
    return offerCard(context, offer, await ticksAreRare(context));
  },
});
