import type { Card } from '../../cards/card.ts';
import { coinSize, findMarket } from '../../input/market.ts';
import { type Amount, formatOrder, type OrderInput, parseOrder } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { quoteBest } from '../../trading/best.ts';
import { type Desk, openDesk } from '../../trading/desk.ts';
import { quoteTrade, type TradeRequest } from '../../trading/quote.ts';
import type { Quantity } from '../../trading/sizing.ts';
import { settingsOf } from '../../users/settings.ts';
import type { Market, Side } from '../../venues/market.ts';
import { amountOption, marketOption, namedVenue, onVenueOption, priceOption, requireMarket } from '../arguments.ts';
import { type Command, type Context, defineCommand } from '../command.ts';
import { askAmount, askMarket, askUnit } from './ask.ts';
import { offer } from './offer.ts';

type Name = 'buy' | 'sell' | 'long' | 'short';

/** /long and /short are /buy and /sell that insist on a perp. */
const tradeCommand = (name: Name, examples: string[]): Command<OrderInput> =>
  defineCommand({
    name,
    description: `trade.command.${name}`,
    examples,
    access: 'trader',
    audience: 'owner',
    options: [
      marketOption,
      amountOption,
      priceOption,
      { name: 'leverage', description: 'trade.option.leverage', keyword: 'leverage' },
      { name: 'tp', description: 'trade.option.tp', keyword: 'tp' },
      { name: 'sl', description: 'trade.option.sl', keyword: 'sl' },
      onVenueOption,
      { name: 'flags', description: 'trade.option.flags' },
    ],
    parse: (text) => parseOrder(text),
    run: (context, input) => trade(context, name, input),
  });

export const buy = tradeCommand('buy', ['/buy BTC $100', '/buy 0.05 ETH at 3000', '/buy HYPE $50 spot']);
export const sell = tradeCommand('sell', ['/sell SOL $100', '/sell ETH $200 at 4000 post-only']);
export const long = tradeCommand('long', ['/long ETH $500 5x tp 4000 sl 3200']);
export const short = tradeCommand('short', ['/short BTC $200 3x sl 2%']);

export const quantityOf = (market: Market, amount: Amount): Quantity =>
  amount.unit === 'usd' || amount.unit === 'share'
    ? { unit: amount.unit, value: amount.value }
    : { unit: 'size', value: coinSize(market, amount) };

async function trade(context: Context, name: Name, input: OrderInput): Promise<Card> {
  const side: Side = name === 'buy' || name === 'long' ? 'buy' : 'sell';
  const perpOnly = name === 'long' || name === 'short';
  if (perpOnly && input.kind === 'spot') throw new Problem('trade.problem.perpsOnly');
  const kind = perpOnly ? 'perp' : input.kind;

  const desk = await openDesk(context, context.user, namedVenue(context.venues, input));
  const unfinished = { name, input, desk };
  if (!input.market) return askMarket(context, unfinished, kind);
  const market = requireMarket(desk.markets, input.market, kind);
  const { amount } = input;
  if (!amount) return askAmount(context, unfinished, market);
  if (amount.unit === 'bare') return askUnit(context, unfinished, market, amount.value);

  const slippage = input.slippage ?? settingsOf(context.user).slippage;
  const request = (on: Market): TradeRequest => ({
    ...input,
    market: on,
    side,
    quantity: quantityOf(on, amount),
    slippage,
  });
  if (!input.best) {
    const command = `/${name} ${formatOrder({ ...input, venue: desk.venueId })}`;
    return offer(context, await quoteTrade(context, desk, request(market)), command);
  }

  if (input.limit || input.reduceOnly || amount.unit === 'share') throw new Problem('trade.problem.bestIsMarket');
  const proposal = await quoteBest(context, context.user, (other) => {
    const same = counterpart(other, market);
    return same && request(same);
  });
  return offer(context, proposal, `/${name} ${formatOrder(input)}`);
}

/** The same coin and the same kind of market on another venue. */
function counterpart({ markets }: Desk, market: Market): Market | undefined {
  const found = findMarket(markets, market.kind === 'option' ? market.symbol : market.base, market.kind);
  return found?.base === market.base ? found : undefined;
}
