import Big from 'big.js';
import { type Outcome, setAlert, usualCooldown } from '../../alerts/alerts.ts';
import { type Condition, meets } from '../../alerts/condition.ts';
import { alertCard, valueText } from '../../cards/alerts.ts';
import type { Card } from '../../cards/card.ts';
import { absenceCard } from '../../cards/signals.ts';
import { type AlertInput, parseAlert, parseMention } from '../../input/alert.ts';
import type { Decimal } from '../../lib/decimal.ts';
import { Problem } from '../../lib/problem.ts';
import { HOUR } from '../../lib/time.ts';
import { scoresAreOn } from '../../signals/snapshot.ts';
import { priceVenue } from '../../trading/desk.ts';
import type { Market } from '../../venues/market.ts';
import { marketOption, namedVenue, onVenueOption, requireMarket } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { askKind, askLevel, askMarket, askPrice } from './ask.ts';
import { chatOf, deliveryWarnings } from './chat.ts';
import { scoreCondition } from './score.ts';

export const alert = defineCommand({
  name: 'alert',
  description: 'alerts.command.alert',
  examples: [
    '/alert BTC above 100k',
    '/alert ETH below 3000 repeat 1h',
    '/alert SOL 5% in 1h',
    '/alert BTC funding 0.01%',
    '/alert BTC whale $1m',
    '/alert BTC score above 70',
  ],
  access: 'admin',
  audience: 'anyone',
  options: [
    marketOption,
    { name: 'when', description: 'alerts.option.when' },
    { name: 'repeat', description: 'alerts.option.repeat', keyword: 'repeat' },
    { name: 'mention', description: 'alerts.option.mention', keyword: 'mention' },
    onVenueOption,
  ],
  parse: parseAlert,
  run: runAlert,
});

export async function runAlert(context: Context, input: AlertInput): Promise<Card> {
  const { venues } = context;
  const { where, kind, level } = input;
  if (kind === 'score') {
    const condition = scoreCondition(input);
    return scoresAreOn(context.config) ? set(context, input, condition) : absenceCard(context.t, 'off');
  }
  const venue = namedVenue(venues, where) ?? (await priceVenue(context, context.user));
  if (kind === 'wallet') {
    if (!input.address) throw new Problem('alerts.input.noAddress');
    return set(context, input, { venue, kind, subject: input.address, span: 0, direction: 'up', level: '1' });
  }

  const unfinished = { input, venueId: venue };
  const markets = await venues.markets(venue);
  if (!where.market) return askMarket(context, unfinished, markets);
  const market = requireMarket(markets, where.market, where.kind);
  const { symbol: subject } = market;
  if (!kind) return askKind(context, unfinished, market);
  if (!level && kind === 'price') return askPrice(context, unfinished, subject, await priceOf(context, venue, market));
  if (!level) return askLevel(context, unfinished, subject);

  let direction: Condition['direction'] = input.direction ?? (kind === 'move' || kind === 'funding' ? 'either' : 'up');
  if (kind === 'price' && !input.direction && Big(level).lt(await priceOf(context, venue, market))) direction = 'down';
  const span = kind === 'move' ? (input.span ?? HOUR) : 0;
  return set(context, input, { venue, kind, subject, span, direction, level });
}

async function priceOf({ venues }: Context, venue: string, market: Market): Promise<Decimal> {
  const [ticker] = await venues.prices(venue, [market]);
  if (!ticker) throw new Problem('alerts.unsupported.price', { venue: venues.name(venue), symbol: market.symbol });
  return ticker.price;
}

async function set(context: Context, { repeat, mention }: AlertInput, condition: Condition): Promise<Card> {
  const { t, group, clock } = context;
  if (mention && !group) throw new Problem('alerts.problem.mentionInPrivate');
  const options = {
    cooldown: repeat === true ? usualCooldown(condition.kind) : repeat || null,
    mention: mention && group ? parseMention(mention, group.id) : null,
  };
  const outcome = await setAlert(context, chatOf(context), condition, options);
  const warnings = [...startWarnings(context, outcome), ...(await deliveryWarnings(context))];
  const { title, rows = [], notes = [], buttons } = alertCard(context, outcome.alert, clock());
  const { reading } = outcome.start;
  return {
    title: t(`alerts.outcome.${outcome.change}`, { what: title }),
    tone: warnings.length > 0 ? 'warning' : 'good',
    rows: reading ? [[t('alerts.row.now'), valueText(condition, reading.value)], ...rows] : rows,
    notes: [...warnings, ...notes],
    buttons,
  };
}

function startWarnings({ t, venues }: Context, { alert, start }: Outcome): string[] {
  if (start.unmarked) return [t('alerts.note.unmarked', { venue: venues.name(alert.venue) })];
  return alert.state === 'waiting' && start.reading && meets(alert, start.reading)
    ? [t('alerts.note.alreadyTrue')]
    : [];
}
