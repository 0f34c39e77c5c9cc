import Big from 'big.js';
import { spanText, valueText } from '../../cards/alerts.ts';
import type { Button, Card } from '../../cards/card.ts';
import { exact, percent, price } from '../../cards/format.ts';
import { inRows } from '../../cards/pages.ts';
import { venueLabel } from '../../cards/venue.ts';
import type { AlertInput } from '../../input/alert.ts';
import { type Decimal, decimal } from '../../lib/decimal.ts';
import { HOUR, MINUTE } from '../../lib/time.ts';
import type { Market } from '../../venues/market.ts';
import { popularMarkets } from '../arguments.ts';
import type { Context } from '../command.ts';

/** An alert that is still missing something. Each answer runs /alert again with that part filled in. */
export interface Unfinished {
  input: AlertInput;
  venueId: string;
}

const STEPS = ['0.01', '0.02', '0.05', '0.1'];
const RATES = ['0.00005', '0.0001', '0.0005'];
const SIZES = ['100000', '500000', '1000000'];
const MOVES: [Decimal, number][] = [
  ['0.02', 15 * MINUTE],
  ['0.05', HOUR],
  ['0.1', 24 * HOUR],
];

/** The text that `parseAlert` reads back as `input`. */
function formatAlert({ where, kind, direction, level, span, repeat, mention }: AlertInput): string {
  const isShare = kind === 'move' || kind === 'funding';
  const parts = [
    where.market && `$${where.market}`,
    where.kind,
    kind,
    direction,
    level && (isShare ? `${decimal(Big(level).times(100))}%` : level),
    span && `in ${span / MINUTE}min`,
    repeat && (repeat === true ? 'repeat' : `repeat ${repeat / MINUTE}min`),
    mention && `mention ${mention}`,
    `on $${where.venue}`,
  ];
  return parts.filter(Boolean).join(' ');
}

function answer({ input, venueId }: Unfinished, label: string, part: Partial<AlertInput>): Button {
  const where = { ...input.where, ...part.where, venue: venueId };
  return { label, run: `/alert ${formatAlert({ ...input, ...part, where })}`, replace: true };
}

const question = ({ t, venues }: Context, { venueId }: Unfinished, text: string, example: string): Card => ({
  title: `${text} · ${venueLabel(t, venues, venueId)}`,
  notes: [t('trade.ask.orType', { example: `/alert ${example}` })],
});

export const askMarket = (context: Context, alert: Unfinished, markets: Market[]): Card => ({
  ...question(context, alert, context.t('alerts.ask.market'), 'BTC above 100k'),
  buttons: inRows(
    popularMarkets(markets, alert.input.where.kind).map(({ symbol }) =>
      answer(alert, symbol, { where: { market: symbol } }),
    ),
  ),
});

export async function askKind(context: Context, alert: Unfinished, { symbol, kind }: Market): Promise<Card> {
  const { t } = context;
  const venue = await context.venues.get(alert.venueId);
  const choices = [
    answer(alert, t('alerts.ask.up'), { kind: 'price', direction: 'up' }),
    answer(alert, t('alerts.ask.down'), { kind: 'price', direction: 'down' }),
    venue.candles && answer(alert, t('alerts.ask.move'), { kind: 'move' }),
    kind === 'perp' && answer(alert, t('alerts.ask.funding'), { kind: 'funding' }),
    venue.trades && answer(alert, t('alerts.ask.whale'), { kind: 'whale' }),
  ];
  return {
    ...question(context, alert, t('alerts.ask.kind', { symbol }), `${symbol} 5% in 1h`),
    buttons: inRows(choices.flatMap((choice) => choice || [])),
  };
}

export function askPrice(context: Context, alert: Unfinished, symbol: string, now: Decimal): Card {
  const { direction = 'up' } = alert.input;
  const sign = direction === 'up' ? 1 : -1;
  // Rounded away from the price, so that none is already true.
  const levels = STEPS.map((step) =>
    decimal(
      Big(now)
        .times(Big(step).times(sign).plus(1))
        .prec(4, direction === 'up' ? Big.roundUp : Big.roundDown),
    ),
  );
  const example = `${symbol} ${direction === 'up' ? 'above' : 'below'} ${levels[0]}`;
  return {
    ...question(context, alert, context.t('alerts.ask.price', { symbol, price: price(now) }), example),
    buttons: [levels.map((level) => answer(alert, exact(level), { level, direction }))],
  };
}

export function askLevel(context: Context, alert: Unfinished, symbol: string): Card {
  const { t } = context;
  const { kind = 'whale', direction, span } = alert.input;
  const signed = (level: Decimal): Decimal => (direction === 'down' ? `-${level}` : level);
  const card = (example: string, buttons: Button[]): Card => ({
    ...question(context, alert, t('alerts.ask.level', { symbol }), `${symbol} ${example}`),
    buttons: [buttons],
  });
  if (kind === 'move') {
    const choices = MOVES.map(([level, usual]) =>
      answer(alert, `${percent(level)} · ${spanText(t, span ?? usual)}`, { level: signed(level), span: span ?? usual }),
    );
    return card('3% in 30min', choices);
  }
  const levels = kind === 'funding' ? RATES.map(signed) : SIZES;
  const choices = levels.map((level) => answer(alert, valueText({ kind }, level), { level }));
  return card(kind === 'funding' ? 'funding 0.02%' : `${kind} $250k`, choices);
}
