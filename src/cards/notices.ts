import type { Danger, Execution, Place } from '../trading/watch/notices.ts';
import { commandOn, positionText, unitOf } from './actions.ts';
import type { Button, Card, Row } from './card.ts';
import { dateTime, price, signedUsd, usd } from './format.ts';
import type { Translate } from './i18n.ts';
import { type View, venueLabel } from './venue.ts';

function headline({ t, venues }: View, execution: Place & Execution): string {
  const { cause, side, size, price, market, marketId, venue } = execution;
  const traded = t(`trade.receipt.${side}`, { size, price, unit: market ? unitOf(market) : marketId });
  return [t(`notices.executed.${cause}`), traded, venueLabel(t, venues, venue)].join(' · ');
}

/** With its time, since a notice can come long after the fill. */
const figures = (t: Translate, { realizedPnl, fee, time, market }: Place & Execution): Row[] => [
  ...(realizedPnl ? [[t('notices.row.realized'), signedUsd(realizedPnl)] satisfies Row] : []),
  [t('trade.row.fee'), market && !/USD/i.test(market.quote) ? `${price(fee)} ${market.quote}` : usd(fee)],
  [t('notices.row.time'), dateTime(time)],
];

const overview = (t: Translate): Button[] => [
  { label: t('trade.button.positions'), run: '/positions' },
  { label: t('trade.button.balance'), run: '/balance' },
];

const TONES = { order: 'good', tp: 'good', sl: 'warning', liquidation: 'bad' } as const;

export const executionCard = (view: View, execution: Place & Execution): Card => ({
  title: headline(view, execution),
  tone: TONES[execution.cause],
  rows: figures(view.t, execution),
  buttons: [overview(view.t)],
});

export function executionsCard(view: View, executions: (Place & Execution)[]): Card {
  const { t } = view;
  const forced = executions.some(({ cause }) => cause === 'liquidation');
  return {
    title: t(forced ? 'notices.several.liquidations' : 'notices.several.fills', { number: executions.length }),
    tone: forced ? 'bad' : undefined,
    items: executions.map((execution) => ({
      title: headline(view, execution),
      lines: figures(t, execution).map((row) => row.join(' ')),
    })),
    buttons: [overview(t)],
  };
}

export function dangerCard({ t, venues }: View, danger: Place & Danger): Card {
  const { venue, market, marketId, size, markPrice, liquidationPrice, gap } = danger;
  const close = market ? [{ label: t('trade.button.close'), run: commandOn('close', venue, market) }] : [];
  return {
    title: `${t('notices.danger.title', { symbol: market?.symbol ?? marketId, gap })} · ${venueLabel(t, venues, venue)}`,
    tone: 'warning',
    rows: [
      [t('trade.row.position'), market ? positionText(t, market, size) : size],
      [t('trade.row.mark'), price(markPrice)],
      [t('trade.row.liquidation'), price(liquidationPrice)],
    ],
    notes: [t('notices.danger.advice')],
    buttons: [[...close, ...overview(t)]],
  };
}
