import Big from 'big.js';
import type { PositionChange } from '../alerts/condition.ts';
import type { Digest } from '../alerts/digest.ts';
import type { Firing } from '../alerts/fire.ts';
import type { Quoted } from '../alerts/watchlist.ts';
import { DAY, MINUTE } from '../lib/time.ts';
import type { Absence, Snapshot } from '../signals/snapshot.ts';
import { conditionText, sampleNotes, sourceLabel, valueText } from './alerts.ts';
import type { Button, Card, Item } from './card.ts';
import { date, dateTime, exact, price } from './format.ts';
import type { Translate } from './i18n.ts';
import { priceText, tradeButtons } from './market.ts';
import { nextStep, scoresLine } from './signals.ts';
import { type View, venueLabel } from './venue.ts';

type Timed = View & { clock(): number };

/** A message that comes later than this says when its alert fired. */
const LATE = 2 * MINUTE;

function changeText(t: Translate, { type, symbol, size }: PositionChange): string {
  const side = Big(size).gt(0) ? 'long' : 'short';
  return t(`alerts.fired.${type}.${side}`, { symbol, size: exact(Big(size).abs()) });
}

function factsOf({ t, clock }: Timed, { condition, reading, firedAt }: Firing): string[] {
  const when = clock() - firedAt > LATE ? [t('alerts.fired.late', { time: dateTime(firedAt) })] : [];
  if (reading.changes) return [...reading.changes.map((change) => changeText(t, change)), ...when];
  const value = valueText(condition, reading.value);
  if (condition.kind === 'score') return [t('alerts.fired.score', { value }), ...when];
  if (reading.past) return [t('alerts.fired.past', { value, time: dateTime(reading.since) })];
  const values = { value, price: price(reading.price ?? reading.value) };
  return [t(`alerts.fired.${reading.side ?? (condition.kind === 'price' ? 'price' : 'value')}`, values), ...when];
}

const symbolsOf = ({ condition, reading }: Firing): string[] =>
  reading.changes?.map(({ symbol }) => symbol) ?? [condition.subject];

/** With several markets, each button names its own. */
function buttonsFor(t: Translate, firings: Firing[]): Button[][] {
  const symbols = [...new Set(firings.flatMap(symbolsOf))];
  const named = (symbol: string) => (button: Button) =>
    symbols.length > 1 ? { ...button, label: `${button.label} ${symbol}` } : button;
  // A score leads to its reasons, and from there to a trade only if it is a confident buy.
  const onlyScores = firings.every(({ condition }) => condition.kind === 'score');
  const buttonsOf = (symbol: string): Button[] =>
    onlyScores ? [nextStep(t, 'signal', { symbol })] : tradeButtons(t, { symbol });
  return symbols.slice(0, 2).map((symbol) => buttonsOf(symbol).map(named(symbol)));
}

const headline = (view: View, { condition }: Firing): string =>
  `${conditionText(view.t, condition)} · ${sourceLabel(view, condition)}`;

export function firingCard(view: Timed, firing: Firing): Card {
  const { t } = view;
  return {
    title: t('alerts.fired.title', { what: headline(view, firing) }),
    notes: [
      ...factsOf(view, firing),
      ...sampleNotes(t, firing.condition),
      ...(firing.repeats ? [] : [t('alerts.fired.done')]),
    ],
    buttons: buttonsFor(t, [firing]),
  };
}

export function burstCard(view: Timed, firings: Firing[]): Card {
  const { t } = view;
  return {
    title: t('alerts.fired.many', { n: firings.length }),
    items: firings.map((firing) => ({ title: headline(view, firing), lines: factsOf(view, firing) })),
    notes: [...new Set(firings.flatMap(({ condition }) => sampleNotes(t, condition)))],
    buttons: [buttonsFor(t, firings).flat()],
  };
}

export const quotedItem = ({ t, venues }: View, { venue, symbol, ticker }: Quoted): Item => ({
  title: `${symbol} ${ticker ? priceText(ticker) : t('alerts.watch.noPrice')}`,
  lines: [venueLabel(t, venues, venue)],
});

export function digestCard(view: View, { day, markets }: Digest, scores: Snapshot | Absence): Card {
  const { t } = view;
  return {
    title: t('alerts.digest.title', { date: date(day * DAY) }),
    items: markets.map((market) => quotedItem(view, market)),
    notes: [t(markets.length > 0 ? 'alerts.watch.change' : 'alerts.watch.empty'), ...scoresLine(t, scores)],
  };
}
