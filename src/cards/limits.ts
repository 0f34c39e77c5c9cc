import Big from 'big.js';
import type { Key } from '../keys/keys.ts';
import { type Decimal, decimal } from '../lib/decimal.ts';
import { drawdownOf } from '../trading/drawdown.ts';
import type { Guard } from '../trading/guard.ts';
import { leftToday } from '../trading/limits.ts';
import type { Change, Raise } from '../trading/raises.ts';
import type { Button, Card, Row } from './card.ts';
import { dateTime, percent, usd } from './format.ts';
import type { Translate } from './i18n.ts';
import { inRows } from './pages.ts';
import { type View, venueLabel } from './venue.ts';

export type LimitName = Exclude<Change['name'], 'peak'>;

export interface Standing {
  key: Key;
  guard?: Guard;
  raises: Raise[];
  now: number;
  /** What keeps the guard from doing its whole job. */
  caveats: ('noTransfers' | 'unread' | 'rareTicks')[];
}

const CHOICES: Record<LimitName, (Decimal | null)[]> = {
  order: ['100', '500', '1000', '5000', '10000'],
  day: ['500', '2500', '10000', '25000', '100000'],
  leverage: ['1', '3', '5', '10', '20'],
  drawdown: ['0.05', '0.1', '0.2', '0.3', null],
};

function valueText(t: Translate, { name, value }: Change): string {
  if (value === null) return t(name === 'peak' ? 'limits.value.reset' : 'limits.value.off');
  return name === 'leverage' ? `${value}x` : name === 'drawdown' ? percent(value) : usd(value);
}

const button = (label: string, text: string, venue: string): Button => ({
  label,
  run: `/limits ${text} on ${venue}`,
  replace: true,
});

const raiseText = (t: Translate, raise: Raise): string =>
  t('limits.pending', {
    name: t(`limits.name.${raise.name}`),
    value: valueText(t, raise),
    time: dateTime(raise.dueAt),
  });

const cancelButton = (t: Translate, { venue }: Key): Button => ({
  ...button(t('limits.button.cancel'), 'cancel', venue),
  style: 'danger',
});

function guardRows(t: Translate, guard: Guard | undefined): Row[] {
  const share: Row = [t('limits.name.drawdown'), valueText(t, { name: 'drawdown', value: guard?.share ?? null })];
  if (!guard?.owner) return [share];
  const values = { drawdown: decimal(drawdownOf(guard.level)), worth: guard.worth };
  return [share, [t('limits.state.label'), t(guard.trippedAt ? 'limits.state.tripped' : 'limits.state.armed', values)]];
}

export function limitsCard({ t, venues }: View, { key, guard, raises, now, caveats }: Standing): Card {
  const { venue } = key;
  const names = Object.keys(CHOICES) as LimitName[];
  return {
    title: `${t('limits.title')} · ${venueLabel(t, venues, venue)}`,
    tone: guard?.trippedAt ? 'warning' : undefined,
    rows: [
      [t('limits.name.order'), usd(key.maxOrder)],
      [t('limits.name.day'), t('limits.value.day', { limit: key.maxDay, left: decimal(leftToday(key, now)) })],
      [t('limits.name.leverage'), `${key.maxLeverage}x`],
      ...guardRows(t, guard),
    ],
    notes: [
      ...raises.map((raise) => raiseText(t, raise)),
      ...caveats.map((caveat) => t(`limits.caveat.${caveat}`, { venue: venues.name(venue) })),
      t('limits.rule'),
      t('limits.hint'),
    ],
    buttons: [
      (['chill', 'balanced', 'sendit'] as const).map((name) => button(t(`limits.preset.${name}`), name, venue)),
      ...inRows(
        names.map((name) => button(t(`limits.name.${name}`), name, venue)),
        2,
      ),
      [
        ...(guard?.trippedAt ? [button(t('limits.button.reset'), 'reset', venue)] : []),
        ...(raises.length > 0 ? [cancelButton(t, key)] : []),
      ],
    ],
  };
}

export function chooseLimitCard({ t, venues }: View, venue: string, name: LimitName): Card {
  const typed = (value: Decimal | null): string =>
    value === null ? 'off' : name === 'drawdown' ? `${decimal(Big(value).times(100))}%` : value;
  const choices = CHOICES[name].map((value) => button(valueText(t, { name, value }), `${name} ${typed(value)}`, venue));
  return {
    title: `${t(`limits.name.${name}`)} · ${venueLabel(t, venues, venue)}`,
    notes: [t('limits.rule'), t('limits.hint')],
    buttons: inRows([...choices, button(t('limits.button.back'), '', venue)]),
  };
}

export const raiseCard = ({ t, venues }: View, key: Key, raises: Raise[]): Card => ({
  title: `${t('limits.raise.title')} · ${venueLabel(t, venues, key.venue)}`,
  tone: 'warning',
  notes: [...raises.map((raise) => raiseText(t, raise)), t('limits.raise.notYou')],
  buttons: [[cancelButton(t, key)]],
});

export const trippedCard = ({ t, venues }: View, trip: { venue: string; drawdown: Decimal; share: Decimal }): Card => ({
  title: `${t('limits.tripped.title')} · ${venueLabel(t, venues, trip.venue)}`,
  tone: 'warning',
  notes: [t('limits.tripped.body', trip)],
  buttons: [
    [
      { label: t('trade.button.positions'), run: '/positions' },
      { label: t('limits.title'), run: `/limits on ${trip.venue}` },
    ],
  ],
});
