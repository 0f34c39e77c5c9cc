import { commandOn, positionText } from '../../cards/actions.ts';
import type { Button, Card } from '../../cards/card.ts';
import { venueLabel } from '../../cards/venue.ts';
import { type OrderInput, parseOrder, type Target } from '../../input/order.ts';
import { Problem } from '../../lib/problem.ts';
import { quoteStops } from '../../trading/manage.ts';
import { marketOption, onVenueOption } from '../arguments.ts';
import { type Command, type Context, defineCommand } from '../command.ts';
import { offer } from './offer.ts';
import { type Held, withPosition } from './position.ts';

type Kind = 'tp' | 'sl';

const PRESETS: Record<Kind, string[]> = { sl: ['0.02', '0.05', '0.1'], tp: ['0.05', '0.1', '0.2'] };

const stopCommand = (kind: Kind, examples: string[]): Command<OrderInput> =>
  defineCommand({
    name: kind,
    description: `trade.command.${kind}`,
    examples,
    access: 'trader',
    audience: 'owner',
    options: [marketOption, { name: 'price', description: `trade.option.${kind}` }, onVenueOption],
    parse: (text) => parseStops(kind, text),
    run: (context, input) => withPosition(context, kind, input, (held) => place(context, kind, input, held)),
  });

export const tp = stopCommand('tp', ['/tp BTC 110000', '/tp BTC 10%']);
export const sl = stopCommand('sl', ['/sl BTC 90000', '/sl BTC 5%']);

/** The TP / SL button. */
export const stops = defineCommand({
  name: 'stops',
  description: 'trade.command.sl',
  access: 'trader',
  audience: 'owner',
  internal: true,
  parse: (text) => parseOrder(text),
  run: (context, input) => withPosition(context, 'stops', input, (held) => askTarget(context, ['sl', 'tp'], held)),
});

/** The command's own name labels its number, wherever that stands: `/sl 5% BTC`, `/sl BTC -5%`, `/sl BTC at 90k`. */
function parseStops(kind: Kind, text: string): OrderInput {
  const signed = /(?<=^|\s)(?<!\b(?:tp|sl)\s+)(?=[-+−][\d.,]+\s*%)/i;
  const { amount, limit, ...input } = parseOrder(text.replace(signed, `${kind} `), [
    'market',
    'amount',
    'limit',
    'tp',
    'sl',
    'venue',
  ]);
  const targets: Target[] = [
    ...(amount
      ? [{ type: amount.unit === 'share' ? ('percent' as const) : ('price' as const), value: amount.value }]
      : []),
    ...(limit ? [{ type: 'price' as const, value: limit }] : []),
    ...(input[kind] ? [input[kind]] : []),
  ];
  if (targets.length > 1) throw new Problem('trade.problem.twoTriggers');
  return { ...input, [kind]: targets[0] };
}

async function place(context: Context, kind: Kind, input: OrderInput, held: Held): Promise<Card> {
  if (!input.tp && !input.sl) return askTarget(context, [kind], held);
  const proposal = await quoteStops(context, held.desk, held, input);
  return offer(context, proposal, commandOn(kind, held.desk.venueId, held.market, input));
}

function askTarget({ t, venues }: Context, kinds: Kind[], { desk, market, position }: Held): Card {
  const preset = (kind: Kind, value: string): Button => ({
    label: t(`trade.button.preset.${kind}`, { share: value }),
    run: commandOn(kind, desk.venueId, market, { [kind]: { type: 'percent', value } }),
    replace: true,
  });
  return {
    title: `${positionText(t, market, position.size)} · ${venueLabel(t, venues, desk.venueId)}`,
    notes: [t('trade.ask.target', { price: position.markPrice, command: `/${kinds[0]} ${market.symbol}` })],
    buttons: kinds.map((kind) => PRESETS[kind].map((value) => preset(kind, value))),
  };
}
