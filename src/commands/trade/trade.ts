import type { Card } from '../../cards/card.ts';
import { coinSize, findMarket } from '../../input/market.ts';
import { type Amount, formatOrder, type OrderInput, parseOrder } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { quoteBest } from '../../trading/best.ts';
import { type Desk, openDesk, readDesks, succeeded } from '../../trading/desk.ts';
import { quoteTrade } from '../../trading/quote.ts';
import type { Quantity } from '../../trading/sizing.ts';
import { settingsOf } from '../../users/settings.ts';
import type { Market, Side } from '../../venues/market.ts';
import { PAPER } from '../../venues/registry.ts';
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

  const desk = input.best
    ? await deskWith(context, input.market, kind)
    : await openDesk(context, context.user, namedVenue(context.venues, input));
  const unfinished = { name, input, desk };
  if (!input.market) return askMarket(context, unfinished, kind);
  const market = requireMarket(desk.markets, input.market, kind);
  const { amount } = input;
  if (!amount) return askAmount(context, unfinished, market);
  if (amount.unit === 'bare') return askUnit(context, unfinished, market, amount.value);

  const slippage = input.slippage ?? settingsOf(context.user).slippage;
  const request = { ...input, market, side, quantity: quantityOf(market, amount), slippage };
  if (!input.best) {
    const command = `/${name} ${formatOrder({ ...input, venue: desk.venueId })}`;
    return offer(context, await quoteTrade(context, desk, request), command);
  }
  if (input.limit || input.reduceOnly || amount.unit === 'share') throw new Problem('trade.problem.bestIsMarket');
  return offer(context, await quoteBest(context, context.user, request), `/${name} ${formatOrder(input)}`);
}

/** With `best`, the first linked venue that has the market says what is meant by it. */
async function deskWith(context: Context, typed: string | undefined, kind: Market['kind'] | undefined): Promise<Desk> {
  const readings = await readDesks(context, context.user, undefined, async () => undefined);
  const live = succeeded(readings)
    .map(({ desk }) => desk)
    .filter(({ venueId }) => venueId !== PAPER);
  const desk = live.find(({ markets }) => typed && findMarket(markets, typed, kind)) ?? live[0];
  if (!desk) throw readings.find((reading) => 'error' in reading)?.error ?? new Problem('trade.problem.noBest');
  return desk;
}
