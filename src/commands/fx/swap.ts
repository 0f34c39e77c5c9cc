import { Problem } from '../../lib/problem.ts';
import { openDesk } from '../../trading/desk.ts';
import { quoteExchange } from '../../trading/fx.ts';
import type { Token } from '../../venues/fx.ts';
import { onVenueOption } from '../arguments.ts';
import { defineCommand } from '../command.ts';
import { offer } from '../trade/offer.ts';
import { formatFx, parseFx } from './input.ts';
import { onFxVenue } from './venue.ts';

const EXAMPLE = '/swap 100 USDC to EURC';
const LIMIT_EXAMPLE = '/swap 100 EURC to USDC at 1.2';

export const swap = defineCommand({
  name: 'swap',
  description: 'fx.command.swap',
  examples: [EXAMPLE, LIMIT_EXAMPLE],
  access: 'trader',
  audience: 'owner',
  options: [
    { name: 'amount', description: 'fx.option.amount' },
    { name: 'from', description: 'fx.option.from' },
    { name: 'to', description: 'fx.option.to', keyword: 'to' },
    { name: 'rate', description: 'fx.option.rate', keyword: 'at' },
    onVenueOption,
  ],
  parse: (text) => parseFx(text, EXAMPLE),
  run: (context, input) =>
    onFxVenue(context, input, async (venue, fx) => {
      const { t } = context;
      const { amount, from, to, rate } = input;
      const tokens = await fx.tokens();
      if (!amount || !from || !to) {
        const notes = [t('fx.ask.how', { swap: EXAMPLE, limit: LIMIT_EXAMPLE }), namesOf(tokens)];
        return { title: t('fx.ask.what'), notes };
      }

      const request = { amount, rate, pay: requireToken(tokens, from), receive: requireToken(tokens, to) };
      const desk = await openDesk(context, context.user, venue);
      const line = `/swap ${formatFx({ ...input, venue })}`;
      const card = await offer(context, await quoteExchange(context, desk, fx, request), line);
      // A link cannot answer with a fresh card once it has expired, as a button does.
      return { ...card, buttons: [...(card.buttons ?? []), [{ label: t('fx.button.again'), run: line }]] };
    }),
});

const namesOf = (tokens: Token[]): string => tokens.map(({ symbol }) => symbol).join(', ');

/** A currency stands for its token only where it has just one. */
function requireToken(tokens: Token[], typed: string): Token {
  const ofCurrency = tokens.filter(({ currency }) => currency === typed);
  const token =
    tokens.find(({ symbol }) => symbol.toUpperCase() === typed) ?? (ofCurrency.length === 1 && ofCurrency[0]);
  if (token) return token;
  if (ofCurrency.length > 1) throw new Problem('fx.problem.whichToken', { typed, known: namesOf(ofCurrency) });
  throw new Problem('fx.problem.unknownToken', { typed, known: namesOf(tokens) });
}
