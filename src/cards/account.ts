import Big from 'big.js';
import { sum } from '../lib/decimal.ts';
import { type Desk, marketById, type Reading, succeeded } from '../trading/desk.ts';
import type { Holdings } from '../trading/holdings.ts';
import type { Account, OpenOrder, Position } from '../venues/account.ts';
import type { Market } from '../venues/market.ts';
import { PAPER } from '../venues/registry.ts';
import { commandOn, openOrderText, positionText, unitOf } from './actions.ts';
import type { Button, Card, Item, Row } from './card.ts';
import { exact, price, signedPercent, signedUsd, usd } from './format.ts';
import type { Translate } from './i18n.ts';
import { problemText } from './problem.ts';
import { type View, venueLabel } from './venue.ts';

/** A line for each venue that could not be read. */
export const outages = ({ t, venues }: View, readings: Reading<unknown>[]): string[] =>
  readings.flatMap((reading) =>
    'error' in reading
      ? [`${venues.name(reading.venueId)}: ${problemText(t, reading.error) ?? t('chat.problem.venueDown')}`]
      : [],
  );

/** With one venue its name goes in the title; with several, on each item. */
function heading({ t, venues }: View, title: string, readings: Reading<unknown>[]): string {
  const [only] = readings;
  if (!only || readings.length > 1) return title;
  return `${title} · ${venueLabel(t, venues, 'desk' in only ? only.desk.venueId : only.venueId)}`;
}

const whereLine = ({ t, venues }: View, desk: Desk, readings: Reading<unknown>[]): string[] =>
  readings.length > 1 ? [venueLabel(t, venues, desk.venueId)] : [];

export function balanceCard(view: View, readings: Reading<Account>[]): Card {
  const { t, venues } = view;
  const accounts = succeeded(readings);
  const real = accounts.filter(({ desk }) => desk.venueId !== PAPER);
  return {
    title: t('trade.balance.title'),
    rows: real.length > 1 ? [[t('trade.balance.total'), usd(sum(real.map(({ value }) => value.equity)))]] : [],
    items: accounts.map(({ desk, value }) => ({
      title: venueLabel(t, venues, desk.venueId),
      lines: [
        t('trade.balance.equity', { equity: value.equity, available: value.available }),
        ...value.balances
          .filter(({ total }) => !Big(total).eq(0))
          .map(({ asset, total, free }) =>
            t(Big(free).eq(total) ? 'trade.balance.coin' : 'trade.balance.coinHeld', { asset, total, free }),
          ),
      ],
    })),
    notes: outages(view, readings),
    buttons: [[refreshButton(t, '/balance'), { label: t('trade.button.positions'), run: '/positions' }]],
  };
}

const refreshButton = (t: Translate, run: string): Button => ({ label: t('trade.button.refresh'), run, replace: true });

/** One position is shown in full. Several are a list, with a button to open each. */
export function positionsCard(
  view: View,
  readings: Reading<Holdings>[],
  { refresh, none }: { refresh: string; none: string },
): Card {
  const { t, venues } = view;
  const held = succeeded(readings).flatMap(({ desk, value }) =>
    value.account.positions.map((position) => ({
      desk,
      position,
      market: marketById(desk, position.marketId),
      rows: positionRows(t, position, value.open),
    })),
  );
  const notes = outages(view, readings);
  const [first] = held;
  if (first?.market && held.length === 1) {
    const { desk, market, position, rows } = first;
    return {
      title: `${positionTitle(t, market, position)} · ${venueLabel(t, venues, desk.venueId)}`,
      rows,
      notes,
      buttons: manageButtons(t, desk.venueId, market, refresh),
    };
  }

  return {
    title: heading(view, t('trade.positions.title'), readings),
    items: held.map(({ desk, market, position, rows }) => ({
      title: market ? positionTitle(t, market, position) : `${position.marketId} ${exact(position.size)}`,
      lines: [...whereLine(view, desk, readings), rows.map((row) => row.join(' ')).join(' · ')],
      button: market && {
        label: readings.length > 1 ? `${market.symbol} · ${venues.name(desk.venueId)}` : market.symbol,
        run: commandOn('positions', desk.venueId, market),
      },
    })),
    notes: held.length === 0 && succeeded(readings).length > 0 ? [none, ...notes] : notes,
    buttons: [[refreshButton(t, refresh)]],
  };
}

const positionTitle = (t: Translate, market: Market, { size, leverage }: Position): string =>
  leverage ? `${positionText(t, market, size)}, ${leverage}x` : positionText(t, market, size);

function positionRows(t: Translate, position: Position, open: OpenOrder[]): Row[] {
  const { marketId, size, entryPrice, markPrice, unrealizedPnl, liquidationPrice } = position;
  const cost = Big(size).abs().times(entryPrice);
  const share = cost.gt(0) ? ` (${signedPercent(Big(unrealizedPnl).div(cost))})` : '';
  const rows: Row[] = [
    [t('trade.row.pnl'), `${signedUsd(unrealizedPnl)}${share}`],
    [t('trade.row.entry'), price(entryPrice)],
    [t('trade.row.mark'), price(markPrice)],
  ];
  if (liquidationPrice) rows.push([t('trade.row.liquidation'), price(liquidationPrice)]);
  for (const kind of ['sl', 'tp'] as const) {
    const stops = open.filter((order) => order.marketId === marketId && order.trigger?.kind === kind);
    if (stops.length === 0) continue;
    const levels = stops.map((order) => exact(order.trigger?.price ?? order.price)).join(' / ');
    const whole = Big(size).abs().toFixed();
    // A size of zero stands for the whole position.
    const covered = sum(stops.map((order) => (Big(order.size).eq(0) ? whole : order.size)));
    const short = covered.lt(whole) && t('trade.positions.covers', { levels, covered: covered.toFixed(), whole });
    rows.push([t(`trade.row.${kind}`), short || levels]);
  }
  return rows;
}

function manageButtons(t: Translate, venue: string, market: Market, refresh: string): Button[][] {
  const closes = ['0.25', '0.5', '1'].map((value) => ({
    label: t('trade.button.closeShare', { share: value }),
    run: commandOn('close', venue, market, { amount: { unit: 'share', value } }),
  }));
  const stops =
    market.kind === 'perp' ? [{ label: t('trade.button.stops'), run: commandOn('stops', venue, market) }] : [];
  return [closes, [...stops, refreshButton(t, refresh)]];
}

export function ordersCard(view: View, readings: Reading<OpenOrder[]>[]): Card {
  const { t } = view;
  const items = succeeded(readings)
    .flatMap(({ desk, value }) => value.map((order) => ({ desk, order })))
    .map(({ desk, order }, index): Item => {
      const market = marketById(desk, order.marketId);
      const shown = { ...order, price: order.trigger?.price ?? order.price, kind: order.trigger?.kind };
      return {
        title: `${index + 1}. ${openOrderText(t, market ? unitOf(market) : order.marketId, shown)}`,
        lines: whereLine(view, desk, readings),
        button: {
          label: t('trade.button.cancelOrder', { number: index + 1 }),
          run: `/cancel_order ${desk.venueId} ${order.id}`,
        },
      };
    });
  const none = items.length === 0 && succeeded(readings).length > 0;
  const cancelAll = items.length > 1 ? [{ label: t('trade.button.cancelAll'), run: '/cancel all' }] : [];
  return {
    title: heading(view, t('trade.orders.title'), readings),
    items,
    notes: [...(none ? [t('trade.orders.none')] : []), ...outages(view, readings)],
    buttons: [[...cancelAll, refreshButton(t, '/orders')]],
  };
}
