import Big from 'big.js';
import type { Alert, Condition } from '../alerts/condition.ts';
import type { Decimal } from '../lib/decimal.ts';
import { DAY, HOUR, MINUTE } from '../lib/time.ts';
import type { Button, Card, Row } from './card.ts';
import { exact, percent, price, shortAddress, signedPercent, usd } from './format.ts';
import type { Translate } from './i18n.ts';
import { type View, venueLabel } from './venue.ts';

export type AlertAction = 'open' | 'pause' | 'resume' | 'repeat' | 'once' | 'delete';

const FUNDING_PLACES = 6;

export function spanText(t: Translate, span: number): string {
  if (span % DAY === 0) return t('alerts.span.days', { n: span / DAY });
  return span % HOUR === 0
    ? t('alerts.span.hours', { n: span / HOUR })
    : t('alerts.span.minutes', { n: span / MINUTE });
}

/** Minutes after midnight, as `08:30`. */
export const clockText = (minutes: number): string => new Date(minutes * MINUTE).toISOString().slice(11, 16);

/** A value of the condition's series, in its unit. */
export function valueText({ kind }: Pick<Condition, 'kind'>, value: Decimal): string {
  if (kind === 'score') return value;
  if (kind === 'move') return signedPercent(value);
  if (kind === 'funding') return percent(value, FUNDING_PLACES);
  return kind === 'price' ? price(value) : usd(Big(value).round(0)).replace(/\.00$/, '');
}

export function conditionText(t: Translate, condition: Condition): string {
  const { kind, direction, subject: symbol, level, span } = condition;
  switch (kind) {
    case 'price':
    case 'score':
      return t(`alerts.when.${kind}.${direction === 'up' ? 'up' : 'down'}`, { symbol, level: exact(level) });
    case 'move':
      return t(`alerts.when.move.${direction}`, {
        symbol,
        level: percent(Big(level).abs(), 4),
        span: spanText(t, span),
      });
    case 'funding':
      return t(`alerts.when.funding.${direction}`, { symbol, level: valueText(condition, level) });
    case 'whale':
    case 'liquidation':
      return t(`alerts.when.${kind}`, { symbol, level: valueText(condition, level) });
    case 'wallet':
      return t('alerts.when.wallet', { address: shortAddress(symbol) });
  }
}

export const sourceLabel = ({ t, venues }: View, { kind, venue }: Condition): string =>
  kind === 'score' ? 'SoSoValue' : venueLabel(t, venues, venue);

export const sampleNotes = (t: Translate, { kind }: Pick<Condition, 'kind'>): string[] =>
  kind === 'whale' || kind === 'liquidation' ? [t('alerts.note.sample')] : [];

function repeatText(t: Translate, { cooldown }: Alert): string {
  if (cooldown === null) return t('alerts.repeat.once');
  return cooldown === 0 ? t('alerts.repeat.always') : t('alerts.repeat.cooldown', { span: spanText(t, cooldown) });
}

function stateText(t: Translate, alert: Alert, now: number): string {
  const { state, reset, direction } = alert;
  if (state === 'paused') return t('alerts.state.paused');
  if (state === 'armed' || reset === null)
    return t(alert.armedAt > now ? 'alerts.state.cooling' : 'alerts.state.armed');
  const level = valueText(alert, direction === 'down' ? Big(reset).neg().toFixed() : reset);
  return t('alerts.state.waiting', { level: direction === 'either' ? `±${level.replace('+', '')}` : level });
}

/** In a group any admin may press it. The router checks that they are one. */
const button = (label: string, action: AlertAction, { id }: Alert): Button => ({
  label,
  run: `/alerts_edit ${action} ${id}`,
  replace: true,
  shared: true,
});

export function alertCard(view: View, alert: Alert, now: number): Card {
  const { t } = view;
  const rows: Row[] = [
    [t(alert.kind === 'score' ? 'alerts.row.data' : 'alerts.row.venue'), sourceLabel(view, alert)],
    [t('alerts.row.fires'), repeatText(t, alert)],
    [t('alerts.row.state'), stateText(t, alert, now)],
  ];
  if (alert.mention) rows.push([t('alerts.row.mention'), alert.mention]);
  const actions = [
    alert.cooldown === null ? 'repeat' : 'once',
    alert.state === 'paused' ? 'resume' : 'pause',
    'delete',
  ] as const;
  return {
    title: conditionText(t, alert),
    rows,
    notes: sampleNotes(t, alert),
    buttons: [
      actions.map((action) => button(t(`alerts.button.${action}`), action, alert)),
      [{ label: t('alerts.button.all'), run: '/alerts', replace: true, shared: true }],
    ],
  };
}

export function alertsCard(view: View, alerts: Alert[], limit: number, now: number): Card {
  const { t } = view;
  return {
    title: alerts.length > 0 ? t('alerts.list.title', { n: alerts.length, limit }) : t('alerts.list.empty'),
    items: alerts.map((alert, position) => ({
      title: `${position + 1}. ${conditionText(t, alert)}`,
      lines: [[sourceLabel(view, alert), repeatText(t, alert), stateText(t, alert, now)].join(' · ')],
      button: button(t('alerts.button.edit', { n: position + 1 }), 'open', alert),
    })),
    buttons: [[{ label: t('alerts.button.new'), run: '/alert', replace: true, shared: true }]],
  };
}
