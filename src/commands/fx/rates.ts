import Big from 'big.js';
import type { Card, Row } from '../../cards/card.ts';
import { exact, price } from '../../cards/format.ts';
import { rateText } from '../../cards/fx.ts';
import { priceText } from '../../cards/market.ts';
import { venueLabel } from '../../cards/venue.ts';
import { Problem } from '../../lib/problem.ts';
import { crossRate, type Fx, type Token } from '../../venues/fx.ts';
import { onVenueOption } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { type FxInput, formatFx, parseFx } from './input.ts';
import { onFxVenue } from './venue.ts';

const EXAMPLE = '/fx 100 EUR to JPY';

export const rates = defineCommand({
  name: 'fx',
  description: 'fx.command.fx',
  examples: ['/fx EUR/USD', EXAMPLE],
  access: 'anyone',
  audience: 'anyone',
  options: [{ name: 'pair', description: 'fx.option.pair' }, onVenueOption],
  parse(text) {
    const input = parseFx(text, EXAMPLE);
    if (input.rate || (input.amount && !input.from))
      throw new Problem('fx.problem.unreadable', { text, example: EXAMPLE });
    return input;
  },
  run: (context, input) =>
    onFxVenue(context, input, async (venueId, fx) => {
      const { t, venues } = context;
      const tokens = await fx.tokens();
      const from = input.from === 'USD' && !input.to ? undefined : input.from;
      const card = await (from ? onePair(fx, tokens, from, input) : allRates(context, fx, tokens));
      return {
        ...card,
        title: `${card.title} · ${venueLabel(t, venues, venueId)}`,
        notes: [t('fx.note.reference')],
        buttons: [[{ label: t('trade.button.refresh'), run: `/fx ${formatFx(input)}`, replace: true }]],
      };
    }),
});

const currenciesOf = (tokens: Token[]): string[] => [...new Set(tokens.map(({ currency }) => currency))].sort();

function requireCurrency(tokens: Token[], typed: string): string {
  const token = tokens.find(({ symbol, currency }) => currency === typed || symbol.toUpperCase() === typed);
  if (!token) throw new Problem('fx.problem.unknownCurrency', { typed, known: currenciesOf(tokens).join(', ') });
  return token.currency;
}

async function allRates({ t }: Context, fx: Fx, tokens: Token[]): Promise<Card> {
  const known = await fx.rates(currenciesOf(tokens).filter((currency) => currency !== 'USD'));
  const rows = [...known].map(([marketId, rate]): Row => [`USD/${marketId}`, priceText({ marketId, ...rate })]);
  return { title: t('fx.title.rates'), rows };
}

async function onePair(fx: Fx, tokens: Token[], from: string, { to = 'USD', amount }: FxInput): Promise<Card> {
  const [base, quote] = [requireCurrency(tokens, from), requireCurrency(tokens, to)];
  const pair = `${base}/${quote}`;
  // Two tokens of one currency would read 1, whatever became of either peg.
  const rate = base === quote ? undefined : crossRate(await fx.rates([base, quote]), base, quote);
  if (!rate) throw new Problem('fx.problem.noRate', { pair });

  const rows: Row[] = [
    [pair, priceText({ marketId: pair, ...rate })],
    [`${quote}/${base}`, price(Big(1).div(rate.price))],
  ];
  const converted = amount && `${exact(amount)} ${base} = ${price(Big(amount).times(rate.price))} ${quote}`;
  return { title: converted ?? rateText(base, quote, rate.price), rows };
}
