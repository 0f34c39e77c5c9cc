import Big from 'big.js';
import { commandOn } from '../../cards/actions.ts';
import { parseOrder } from '../../input/order.ts';
import { quoteTrade } from '../../trading/quote.ts';
import { settingsOf } from '../../users/settings.ts';
import { amountOption, marketOption, onVenueOption, priceOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { askUnit } from './ask.ts';
import { offer } from './offer.ts';
import { withPosition } from './position.ts';
import { quantityOf } from './trade.ts';

export const close = defineCommand({
  name: 'close',
  description: 'trade.command.close',
  examples: ['/close BTC', '/close BTC 50%'],
  access: 'trader',
  audience: 'owner',
  options: [marketOption, amountOption, priceOption, onVenueOption],
  parse: (text) => parseOrder(text, ['market', 'amount', 'limit', 'slippage', 'venue']),
  run: (context, input) =>
    withPosition(context, 'close', input, async ({ desk, market, position }) => {
      const { amount = { unit: 'share', value: '1' } } = input;
      if (amount.unit === 'bare') return askUnit(context, { name: 'close', input, desk }, market, amount.value);
      const proposal = await quoteTrade(context, desk, {
        market,
        side: Big(position.size).gt(0) ? 'sell' : 'buy',
        quantity: quantityOf(market, amount),
        limit: input.limit,
        slippage: input.slippage ?? settingsOf(context.user).slippage,
        reduceOnly: true,
      });
      return offer(context, proposal, commandOn('close', desk.venueId, market, input));
    }),
});
