import Big from 'big.js';
import type { Estimate } from '../db/schema/orders.ts';
import { decimal, sum } from '../lib/decimal.ts';
import { SECOND } from '../lib/time.ts';
import { type Leg, mainLeg, type Order } from '../trading/order.ts';
import { direction } from '../trading/pricing.ts';
import { gasIn } from '../venues/account.ts';
import type { OrderAction } from '../venues/action.ts';
import { actionText, positionText, unitOf } from './actions.ts';
import { cancelNotes } from './cancels.ts';
import type { Card, Item, Row } from './card.ts';
import { exact, percent, price, signedUsd, usd } from './format.ts';
import type { Translate } from './i18n.ts';
import { costText, optionPart, quotePart } from './options.ts';
import { type View, venueLabel } from './venue.ts';

/** Drawn from the stored legs, which are what gets signed. */
export function confirmationCard(view: View, order: Order): Card {
  const { t } = view;
  const main = mainLeg(order);
  const { estimate } = order.details;
  const card = main && estimate ? tradeCard(view, order, main, estimate) : listCard(view, order);
  const gas = gasPart(t, order);
  return {
    ...card,
    rows: [...(card.rows ?? []), ...gas.rows],
    notes: [
      ...(card.notes ?? []),
      ...gas.notes,
      t('trade.card.validFor', { seconds: (order.expiresAt - order.createdAt) / SECOND }),
    ],
    buttons: [
      [
        { label: t('trade.button.confirm'), style: 'success', confirm: order.id },
        { label: t('trade.button.cancel'), dismiss: order.id },
      ],
    ],
  };
}

/** Each leg is a transaction of its own. A panic can span chains, so there is a row for each key. */
function gasPart(t: Translate, { legs }: Order): { rows: Row[]; notes: string[] } {
  const each = legs.flatMap(({ action }) => gasIn(action.context) ?? []);
  const keys = [...new Map(each.map((gas) => [gas.address, gas])).values()];
  return {
    rows: keys.map(({ address, coin }) => {
      const cost = decimal(sum(each.filter((gas) => gas.address === address).map((gas) => gas.cost)));
      return [t('chain.gas.row'), t('chain.gas.cost', { cost, coin })];
    }),
    notes: keys.flatMap((gas) => (gas.level === 'enough' ? [] : [t(`chain.gas.${gas.level}`, gas)])),
  };
}

/** An item for each leg, which names its venue if they are not all on one. */
export function legItems({ t, venues }: View, legs: Leg[], lines: (leg: Leg) => string[]): Item[] {
  const mixed = new Set(legs.map((leg) => leg.venue)).size > 1;
  return legs.map((leg) => ({
    title: actionText(t, leg.action),
    lines: [...(mixed ? [venueLabel(t, venues, leg.venue)] : []), ...lines(leg)],
  }));
}

/** `title`, and the venue if all of the order is on one. */
export function titled({ t, venues }: View, title: string, { legs }: Order): string {
  const [venue, other] = new Set(legs.map((leg) => leg.venue));
  return venue && !other ? `${title} · ${venueLabel(t, venues, venue)}` : title;
}

function listCard(view: View, order: Order): Card {
  const { t } = view;
  const { pnlAt, missed = [] } = order.details;
  const first = order.legs[0]?.action;
  const kind = first?.type === 'transfer' && first.claim ? 'claim' : order.kind;
  const title = titled(view, t(`trade.kind.${kind}`), order);
  if (first?.type === 'quote') return { title, ...quotePart(t, first) };
  const restsUntil = order.legs.find(({ action }) => action.type === 'trigger')?.action.context?.restsUntil;
  return {
    title,
    items: legItems(view, order.legs, ({ action }) => {
      const pnl = action.type === 'trigger' && pnlAt?.[action.kind];
      return pnl ? [t('trade.card.pnlThere', { pnl: signedUsd(pnl) })] : [];
    }),
    notes: [
      ...(order.kind === 'panic' ? [t('trade.note.panic')] : []),
      ...cancelNotes(view, order),
      ...(kind === 'transfer' ? [t('trade.note.transfer')] : []),
      ...(typeof restsUntil === 'number' ? [t('trade.note.restsUntil', { time: restsUntil })] : []),
      ...(order.kind === 'leverage' ? [t('trade.note.leverage')] : []),
      ...(missed.length > 0 ? [t('trade.note.missed', { names: missed.join(', ') })] : []),
    ],
  };
}

function tradeCard(view: View, order: Order, main: Leg & { action: OrderAction }, estimate: Estimate): Card {
  const { t, venues } = view;
  const { market, side, size } = main.action;
  const what = t(`trade.card.${side}`, { size, unit: market.kind === 'spot' ? market.symbol : unitOf(market) });
  const option = optionPart(t, main.action, estimate);
  return {
    title: `${what} · ${venueLabel(t, venues, main.venue, t(`trade.market.${market.kind}`))}`,
    rows: [
      ...priceRows(t, main.action, estimate),
      ...option.rows,
      ...riskRows(t, order, main.action, estimate),
      ...rivalRows(view, order),
    ],
    notes: [...option.notes, ...tradeNotes(t, order, main.action, estimate)],
  };
}

function priceRows(t: Translate, action: OrderAction, { value, expected, slippage, fee }: Estimate): Row[] {
  const premium = costText(t, Big(value).times(direction(action.side)));
  const rows: Row[] = [action.market.option ? [t('options.row.premium'), premium] : [t('trade.row.value'), usd(value)]];
  if (expected) rows.push([t('trade.row.expected'), t('trade.card.expected', { ...expected })]);
  rows.push(
    slippage === undefined
      ? [
          t('trade.row.limit'),
          `${exact(action.price)} (${t(`trade.timeInForce.${action.fillOrKill ? 'fok' : action.timeInForce}`)})`,
        ]
      : [t('trade.row.worst'), `${exact(action.price)} (${percent(slippage)})`],
    [t('trade.row.fee'), t('trade.card.about', { amount: fee })],
  );
  return rows;
}

function riskRows(t: Translate, order: Order, { market }: OrderAction, estimate: Estimate): Row[] {
  const { before, after, leverage, margin, liquidationPrice } = estimate;
  const change = `${positionText(t, market, before)} → ${positionText(t, market, after)}`;
  const label = t(market.kind === 'spot' ? 'trade.row.holding' : 'trade.row.position');
  const rows: Row[] = [[label, leverage && !Big(after).eq(0) ? `${change}, ${leverage}x` : change]];
  if (margin) rows.push([t('trade.row.margin'), usd(margin)]);
  if (margin && market.maintenanceRate) {
    const level = liquidationPrice && t('trade.card.aboutPrice', { price: price(liquidationPrice) });
    rows.push([t('trade.row.liquidation'), level ?? t('trade.card.noLiquidation')]);
  }
  for (const { action } of order.legs) {
    if (action.type !== 'trigger') continue;
    const pnl = signedUsd(order.details.pnlAt?.[action.kind] ?? 0);
    rows.push([
      t(`trade.row.${action.kind}`),
      t('trade.card.trigger', { trigger: action.triggerPrice, pnl, price: action.price }),
    ]);
  }
  return rows;
}

function rivalRows({ t, venues }: View, { details: { runnersUp = [] } }: Order): Row[] {
  const rows = runnersUp.map(({ venue, price: netPrice, extraCost, topOnly, partial }): Row => {
    const text = t('trade.card.runnerUp', { price: netPrice, extra: signedUsd(extraCost) });
    const remarks = [topOnly && t('trade.card.topOnly'), partial && t('trade.card.tooShallow')];
    return [venues.name(venue), [text, ...remarks].filter(Boolean).join(', ')];
  });
  const next = runnersUp.find(({ extraCost }) => Big(extraCost).gte(0));
  return next ? [...rows, [t('trade.row.saving'), usd(next.extraCost)]] : rows;
}

function tradeNotes(t: Translate, order: Order, action: OrderAction, estimate: Estimate): string[] {
  const { market, size, timeInForce } = action;
  const [before, after] = [Big(estimate.before), Big(estimate.after)];
  const fillable = estimate.expected?.size ?? '0';
  const { missed = [] } = order.details;
  const has = (type: Leg['action']['type']): boolean => order.legs.some((leg) => leg.action.type === type);
  const notes = [
    after.lt(0) && before.eq(0) && !market.option && t('trade.note.opensShort'),
    before.times(after).lt(0) && t(after.lt(0) ? 'trade.note.flipsShort' : 'trade.note.flipsLong'),
    action.reduceOnly && t('trade.note.reduceOnly'),
    market.multiplier &&
      t('trade.note.multiplier', { symbol: market.symbol, coins: market.multiplier, base: market.base }),
    has('leverage') && t('trade.note.setsLeverage', { leverage: estimate.leverage ?? '', symbol: market.symbol }),
    action.fillOrKill && t(`trade.note.fok.${action.fillOrKill}`),
    timeInForce === 'ioc' &&
      !action.fillOrKill &&
      Big(fillable).lt(size) &&
      t('trade.note.shallow', { size: fillable, unit: unitOf(market) }),
    timeInForce !== 'ioc' && has('trigger') && Big(fillable).eq(0) && t('trade.note.stopsLater'),
    estimate.topOnly && t('trade.note.topOnly'),
    estimate.restsUntil && t('trade.note.restsUntil', { time: estimate.restsUntil }),
    missed.length > 0 && t('trade.note.notCompared', { names: missed.join(', ') }),
  ];
  return notes.filter((note) => typeof note === 'string');
}
