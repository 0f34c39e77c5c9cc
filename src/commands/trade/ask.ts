import { unitOf } from '../../cards/actions.ts';
import type { Button, Card } from '../../cards/card.ts';
import { exact } from '../../cards/format.ts';
import { inRows } from '../../cards/pages.ts';
import { venueLabel } from '../../cards/venue.ts';
import { type Amount, formatOrder, type OrderInput } from '../../input/order.ts';
import type { Decimal } from '../../lib/decimal.ts';
import type { Desk } from '../../trading/desk.ts';
import { settingsOf } from '../../users/settings.ts';
import type { Market } from '../../venues/market.ts';
import { popularMarkets } from '../arguments.ts';
import type { Context } from '../command.ts';

/** A command that is still missing something. Each answer runs it again with that part filled in. */
export interface Unfinished {
  name: string;
  input: OrderInput;
  desk: Desk;
}

const answer = ({ name, input, desk }: Unfinished, label: string, part: OrderInput): Button => ({
  label,
  run: `/${name} ${formatOrder({ ...input, venue: input.best ? undefined : desk.venueId, ...part })}`,
  replace: true,
});

const question = ({ t, venues }: Context, { desk }: Unfinished, text: string): string =>
  `${text} · ${venueLabel(t, venues, desk.venueId)}`;

export function askMarket(context: Context, command: Unfinished, kind?: Market['kind'], rest = '$100'): Card {
  const markets = popularMarkets(command.desk.markets, kind);
  return {
    title: question(context, command, context.t('trade.ask.market')),
    notes: [context.t('trade.ask.orType', { example: `/${command.name} BTC ${rest}` })],
    buttons: inRows(markets.map(({ symbol }) => answer(command, symbol, { market: symbol }))),
  };
}

export function askAmount(context: Context, command: Unfinished, market: Market): Card {
  const presets = settingsOf(context.user).presets;
  return {
    title: question(context, command, context.t('trade.ask.amount', { symbol: market.symbol })),
    notes: [context.t('trade.ask.orType', { example: `/${command.name} ${market.symbol} $100` })],
    buttons: inRows(presets.map((value) => answer(command, `$${exact(value)}`, { amount: { unit: 'usd', value } }))),
  };
}

/** A bare number could be dollars or coins, and the difference can be a hundred thousand times. */
export function askUnit(context: Context, command: Unfinished, market: Market, value: Decimal): Card {
  const unit = unitOf(market);
  const choices: [string, Amount][] = [
    [`$${exact(value)}`, { unit: 'usd', value }],
    [`${exact(value)} ${unit}`, { unit: 'coin', value, coin: unit }],
  ];
  return {
    title: question(context, command, context.t('trade.ask.unit', { value, unit })),
    buttons: [choices.map(([label, amount]) => answer(command, label, { market: market.symbol, amount }))],
  };
}
