import { buysCard, declinedCard } from '../../cards/signals.ts';
import { explanation, headline, provenance } from '../../cards/signals-text.ts';
import { parseOrder } from '../../input/order.ts';
import { requireCoin } from '../../signals/coins.ts';
import { isConfidentBuy } from '../../signals/score.ts';
import { scoreOf } from '../../signals/snapshot.ts';
import { amountOption, onVenueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { buy } from '../trade/trade.ts';
import { coinOption, withScores } from './shared.ts';

/** /buy, behind the score. The user still chooses the amount and confirms the card. */
export const trade = defineCommand({
  name: 'trade',
  description: 'signals.command.trade',
  examples: ['/trade', '/trade BTC $100'],
  access: 'trader',
  audience: 'owner',
  options: [coinOption, amountOption, onVenueOption],
  parse: (text) => parseOrder(text, ['market', 'amount', 'kind', 'venue']),
  run: (context, input) =>
    withScores(context, async (snapshot) => {
      const { t } = context;
      if (!input.market) return buysCard(t, snapshot);
      const score = scoreOf(snapshot, requireCoin(input.market));
      if (snapshot.outdated || !isConfidentBuy(score)) return declinedCard(t, snapshot, score);
      const card = await buy.run(context, input);
      return {
        ...card,
        notes: [headline(t, score), explanation(t, score), ...provenance(t, snapshot), ...(card.notes ?? [])],
      };
    }),
});
