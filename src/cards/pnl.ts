import Big from 'big.js';
import { DAY } from '../lib/time.ts';
import { type Desk, marketById, type Reading, succeeded } from '../trading/desk.ts';
import type { Fills } from '../trading/history.ts';
import { inDollars, type Pnl, sumPnl } from '../trading/pnl.ts';
import type { Fill } from '../venues/account.ts';
import { PAPER } from '../venues/registry.ts';
import type { Card, Item } from './card.ts';
import { gaps, periodText } from './fills.ts';
import { signedUsd } from './format.ts';
import type { Translate } from './i18n.ts';
import { type View, venueLabel } from './venue.ts';

/** In days. */
export const PERIODS = [1, 7, 30];

const line = (t: Translate, label: string, { net, fees, fills }: Pnl): string =>
  t('history.pnl.line', { label, net: signedUsd(net), fees, fills });

function byMarket(t: Translate, desk: Desk, fills: Fill[]): string[] {
  return [...new Set(fills.map(({ marketId }) => marketId))]
    .map((id) => ({ id, pnl: sumPnl(fills.filter(({ marketId }) => marketId === id)) }))
    .sort((a, b) => Big(b.pnl.net).cmp(a.pnl.net))
    .map(({ id, pnl }) => line(t, marketById(desk, id)?.symbol ?? id, pnl));
}

function caveats({ t, venues }: View, { venueId }: Desk, all: Fill[], counted: Fill[]): string[] {
  const venue = venues.name(venueId);
  // Paper leaves it off only a fill that closed nothing.
  const silent = venueId === PAPER ? 0 : counted.filter(({ realizedPnl }) => realizedPnl === undefined).length;
  const foreign = all.length - counted.length;
  return [
    ...(silent > 0 ? [t('history.pnl.unreported', { venue, fills: silent })] : []),
    ...(foreign > 0 ? [t('history.pnl.foreign', { venue, fills: foreign })] : []),
  ];
}

/** Every usual period for each venue or, with `days`, that one period by market. Paper is never added to the rest. */
export function pnlCard(view: View, readings: Reading<Fills>[], { days, now }: { days?: number; now: number }): Card {
  const { t, venues } = view;
  const accounts = succeeded(readings).map(({ desk, value }) => ({
    desk,
    all: value.fills,
    fills: inDollars(value.fills, desk.markets),
  }));
  const totals = (fills: Fill[]): string[] =>
    (days ? [days] : PERIODS).map((each) => line(t, periodText(t, each), sumPnl(fills, now - each * DAY)));
  const itemOf = ({ desk, fills }: (typeof accounts)[number]): Item => ({
    title: venueLabel(t, venues, desk.venueId),
    lines: fills.length === 0 ? [t('history.noFills')] : [...totals(fills), ...(days ? byMarket(t, desk, fills) : [])],
  });

  const live = accounts.filter(({ desk }) => desk.venueId !== PAPER);
  const paper = accounts.filter(({ desk }) => desk.venueId === PAPER);
  const together = { title: t('history.pnl.together'), lines: totals(live.flatMap(({ fills }) => fills)) };
  const missing = [
    ...gaps(view, readings),
    ...accounts.flatMap(({ desk, all, fills }) => caveats(view, desk, all, fills)),
  ];
  return {
    title: t('history.pnl.title'),
    tone: missing.length > 0 ? 'warning' : undefined,
    items: [...(live.length > 1 ? [together] : []), ...live.map(itemOf), ...paper.map(itemOf)],
    notes: [...missing, t('history.pnl.leftOut')],
  };
}
