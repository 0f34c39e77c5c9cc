import Big from 'big.js';
import { decimal } from '../lib/decimal.ts';
import { iso } from '../lib/time.ts';
import { type Reading, succeeded } from '../trading/desk.ts';
import type { Fills } from '../trading/history.ts';
import { outages } from './account.ts';
import type { Card } from './card.ts';
import { type Cell, csv } from './csv.ts';
import { date, dateTime } from './format.ts';
import type { Translate } from './i18n.ts';
import type { View } from './venue.ts';

/** About 4 MB, well within what both platforms take. */
const MOST_ROWS = 20_000;
const COLUMNS = [
  'time',
  'venue',
  'mode',
  'market',
  'side',
  'size',
  'price',
  'value',
  'fee',
  'pnl',
  'currency',
  'liquidation',
  'orderId',
  'fillId',
] as const;

export const periodText = (t: Translate, days: number): string =>
  days === 1 ? t('history.period.day') : t('history.period.days', { days });

/** A line for each venue that could not be read, or that no longer has the whole period. */
export const gaps = (view: View, readings: Reading<Fills>[]): string[] => [
  ...outages(view, readings),
  ...succeeded(readings).flatMap(({ desk, value: { cutAt } }) =>
    cutAt === undefined ? [] : view.t('history.cut', { venue: view.venues.name(desk.venueId), time: dateTime(cutAt) }),
  ),
];

function fillRows({ venues }: View, readings: Reading<Fills>[]): Cell[][] {
  const entries = succeeded(readings).flatMap(({ desk: { venueId, markets }, value }) => {
    const byId = new Map(markets.map((market) => [market.id, market]));
    return value.fills.map((fill) => ({ venueId, fill, market: byId.get(fill.marketId) }));
  });
  return entries
    .sort((a, b) => a.fill.time - b.fill.time)
    .map(({ venueId, fill, market }) => {
      const row: Record<(typeof COLUMNS)[number], Cell> = {
        time: iso(fill.time),
        venue: venues.name(venueId),
        mode: venues.mode(venueId),
        market: market?.symbol ?? fill.marketId,
        side: fill.side,
        size: { number: fill.size },
        price: { number: fill.price },
        value: { number: decimal(Big(fill.size).times(fill.price)) },
        fee: { number: fill.fee },
        pnl: fill.realizedPnl && { number: fill.realizedPnl },
        currency: market?.quote,
        liquidation: { number: fill.liquidation ? '1' : '0' },
        orderId: fill.orderId,
        fillId: fill.id,
      };
      return COLUMNS.map((column) => row[column]);
    });
}

export function exportCard(view: View, readings: Reading<Fills>[], { days, now }: { days: number; now: number }): Card {
  const { t } = view;
  const title = `${t('history.export.title')} · ${periodText(t, days)}`;
  const all = fillRows(view, readings);
  const missing = gaps(view, readings);
  if (all.length === 0) {
    return { title, notes: [...(succeeded(readings).length > 0 ? [t('history.noFills')] : []), ...missing] };
  }

  const rows = all.slice(-MOST_ROWS);
  if (rows.length < all.length) missing.push(t('history.export.tooMany', { most: MOST_ROWS, all: all.length }));
  const header = COLUMNS.map((column) => t(`history.column.${column}`));
  return {
    title,
    tone: missing.length > 0 ? 'warning' : undefined,
    rows: [[t('history.export.rows'), String(rows.length)]],
    notes: [...missing, t('history.export.limits'), t('history.export.apostrophe')],
    attachment: { kind: 'file', name: `fills-${date(now)}.csv`, bytes: csv([header, ...rows]) },
  };
}
