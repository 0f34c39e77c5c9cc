import Big from 'big.js';
import { DAY, HOUR, MINUTE, SECOND } from '../lib/time.ts';
import type { PlanOffer } from '../trading/plan-quote.ts';
import { OFFER_LIFETIME, type Plan, type Progress } from '../trading/plans.ts';
import type { Button, Card, Row } from './card.ts';
import { dateTime, exact, percent, usd } from './format.ts';
import type { Translate } from './i18n.ts';
import { type View, venueLabel } from './venue.ts';

function periodText(t: Translate, period: number): string {
  const units = [
    ['days', DAY],
    ['hours', HOUR],
  ] as const;
  const [name, length] = units.find(([, each]) => period % each === 0) ?? (['minutes', MINUTE] as const);
  if (period === DAY) return t('plans.period.daily');
  return period === HOUR ? t('plans.period.hourly') : t(`plans.period.${name}`, { number: period / length });
}

export function planTitle({ t, venues }: View, { amount, symbol, period, venue }: Plan): string {
  return `${t('plans.terms', { amount, symbol, period: periodText(t, period) })} · ${venueLabel(t, venues, venue)}`;
}

const termRows = (t: Translate, plan: Plan): Row[] => [
  [t('plans.row.cap'), exact(plan.cap)],
  [t('plans.row.budget'), usd(plan.budget)],
  [t('plans.row.ends'), dateTime(plan.endsAt)],
];

const spentText = (t: Translate, { plan, spent }: Omit<Progress, 'unsettled'>): string =>
  t('plans.spent', { spent, budget: plan.budget });
const stopButton = (label: string, { id }: Plan): Button => ({ label, run: `/plan_stop ${id}` });
const listButton = (t: Translate): Button => ({ label: t('plans.title'), run: '/plans' });

export function offerCard(view: View, { plan, price, leverage }: PlanOffer, rareTicks: boolean): Card {
  const { t } = view;
  return {
    title: t('plans.offer', { plan: planTitle(view, plan) }),
    rows: [
      [t('plans.row.price'), exact(price)],
      ...termRows(t, plan),
      [t('plans.row.slippage'), percent(plan.slippage)],
    ],
    notes: [
      t('plans.note.how'),
      ...(leverage ? [t('plans.note.perp', { symbol: plan.symbol, leverage })] : []),
      ...(Big(price).gt(plan.cap) ? [t('plans.note.waits')] : []),
      ...(rareTicks ? [t('plans.note.rareTicks')] : []),
      t('plans.note.change'),
      t('trade.card.validFor', { seconds: OFFER_LIFETIME / SECOND }),
    ],
    buttons: [
      [
        { label: t('trade.button.confirm'), style: 'success', run: `/dca_start ${plan.id}`, replace: true },
        { label: t('trade.button.cancel'), run: `/plan_stop ${plan.id}`, replace: true },
      ],
    ],
  };
}

/** How a plan stands after a press or at its end. One that is still only offered has expired. */
export function stateCard(view: View, progress: Progress): Card {
  const { t } = view;
  const { plan } = progress;
  const title = t(`plans.state.${plan.state}`, { plan: planTitle(view, plan) });
  if (plan.state === 'offered' || plan.state === 'declined') return { title };
  if (plan.state !== 'active') return { title, notes: [spentText(t, progress), t('plans.note.kept')] };
  return { title, tone: 'good', rows: termRows(t, plan), buttons: [[listButton(t)]] };
}

export function plansCard(view: View, all: Progress[], rareTicks: boolean): Card {
  const { t } = view;
  if (all.length === 0) return { title: t('plans.none') };
  return {
    title: t('plans.title'),
    items: all.map(({ plan, spent }, index) => ({
      title: `#${index + 1} ${planTitle(view, plan)}`,
      lines: [
        spentText(t, { plan, spent }),
        t('plans.bounds', { cap: plan.cap, end: dateTime(plan.endsAt) }),
        ...(plan.nextAt < plan.endsAt ? [t('plans.next', { time: dateTime(plan.nextAt) })] : []),
        ...(plan.told.length > 0 ? [t('plans.skipping')] : []),
      ],
      button: stopButton(t('plans.button.stopNumber', { number: index + 1 }), plan),
    })),
    notes: rareTicks ? [t('plans.note.rareTicks')] : [],
  };
}

export const skippedCard = (view: View, plan: Plan, reason: string): Card => ({
  title: view.t('plans.skip.title', { plan: planTitle(view, plan) }),
  tone: 'warning',
  notes: [reason, view.t('plans.skip.quiet')],
  buttons: [[stopButton(view.t('plans.button.stop'), plan), listButton(view.t)]],
});

/** The receipt of one period's order. */
export function periodReceipt(view: View, receipt: Card, progress: Progress): Card {
  const { t } = view;
  const { plan } = progress;
  const running = plan.state === 'active';
  const title = planTitle(view, plan);
  return {
    ...receipt,
    title: `${t('plans.tag')} · ${receipt.title}`,
    notes: [
      ...(receipt.notes ?? []),
      running ? title : t(`plans.state.${plan.state}`, { plan: title }),
      spentText(t, progress),
    ],
    buttons: running ? [[stopButton(t('plans.button.stop'), plan), listButton(t)]] : [],
  };
}

export const panicReceipt = (view: View, receipt: Card, stopped: Plan[]): Card => ({
  ...receipt,
  items: [
    ...stopped.map((plan) => ({ title: view.t('plans.state.stopped', { plan: planTitle(view, plan) }) })),
    ...(receipt.items ?? []),
  ],
});
