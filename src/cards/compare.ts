import Big from 'big.js';
import type { Decimal } from '../lib/decimal.ts';
import type { Comparison } from '../trading/compare.ts';
import type { Market, Ticker } from '../venues/market.ts';
import { outages } from './account.ts';
import type { Card, Item, Row } from './card.ts';
import { signedPercent } from './format.ts';
import type { Translate } from './i18n.ts';
import { multiplierNotes, priceText, wholeUsd } from './market.ts';
import { type View, venueLabel } from './venue.ts';

const HOURS_A_YEAR = 24 * 365;
const EXTREMES = 5;

/** The first venue that answered heads the card, and the others are measured against it. */
export function priceCard(view: View, { market, offerings, failures }: Comparison): Card {
  const { t, venues } = view;
  const [first, ...others] = offerings;
  const notes = outages(view, failures);
  if (!first) return { title: t('market.price.none', { symbol: market.symbol }), tone: 'warning', notes };

  const { price, dayVolume } = first.ticker;
  const rows: Row[] = dayVolume ? [[t('market.price.volume'), wholeUsd(dayVolume)]] : [];
  const lines = others
    .toSorted((a, b) => Big(a.ticker.price).cmp(b.ticker.price))
    .map(({ venueId, ticker }) =>
      t('market.price.other', {
        venue: venueLabel(t, venues, venueId),
        price: ticker.price,
        gap: Big(price).gt(0) ? signedPercent(Big(ticker.price).div(price).minus(1), 3) : '–',
      }),
    );
  return {
    title: `${market.symbol} ${priceText(first.ticker)} · ${venueLabel(t, venues, first.venueId)}`,
    rows,
    items:
      lines.length > 0 ? [{ title: t('market.price.elsewhere', { venue: venues.name(first.venueId) }), lines }] : [],
    notes: [...multiplierNotes(t, market), ...notes],
  };
}

interface Rate {
  name: string;
  hourly: Decimal;
}

const highestFirst = (a: Rate, b: Rate): number => Big(b.hourly).cmp(a.hourly);

const rateText = (t: Translate, hourly: Decimal): string =>
  t('market.funding.rate', {
    hourly: signedPercent(hourly, 6),
    yearly: signedPercent(Big(hourly).times(HOURS_A_YEAR)),
  });

/** Grouped by who pays, the dearest first, and at most `most` of each. */
function rateItems(t: Translate, rates: Rate[], most: number): Item[] {
  const sorted = rates.toSorted(highestFirst);
  const groups = [
    ['longsPay', sorted.filter(({ hourly }) => Big(hourly).gt(0))],
    ['shortsPay', sorted.filter(({ hourly }) => Big(hourly).lt(0)).reverse()],
    ['nobodyPays', sorted.filter(({ hourly }) => Big(hourly).eq(0))],
  ] as const;
  return groups
    .filter(([, group]) => group.length > 0)
    .map(([payer, group]) => ({
      title: t(`market.funding.${payer}`),
      lines: group.slice(0, most).map(({ name, hourly }) => `${name}: ${rateText(t, hourly)}`),
    }));
}

const basisNote = (t: Translate, rates: Rate[]): string =>
  t(rates.length > 0 ? 'market.funding.basis' : 'market.funding.none');

export function fundingCard(view: View, { market, offerings, failures }: Comparison): Card {
  const { t, venues } = view;
  const rates = offerings.flatMap(({ venueId, ticker: { hourlyFunding: hourly } }) =>
    hourly ? [{ name: venueLabel(t, venues, venueId), hourly }] : [],
  );
  return {
    title: `${t('market.funding.title')} · ${market.symbol}`,
    items: rateItems(t, rates, rates.length),
    notes: [...outages(view, failures), basisNote(t, rates)],
  };
}

export function extremesCard({ t, venues }: View, venueId: string, markets: Market[], tickers: Ticker[]): Card {
  const symbols = new Map(markets.map(({ id, symbol }) => [id, symbol]));
  const rates = tickers.flatMap(({ marketId, hourlyFunding: hourly }) =>
    hourly ? [{ name: symbols.get(marketId) ?? marketId, hourly }] : [],
  );
  return {
    title: `${t('market.funding.extremes')} · ${venueLabel(t, venues, venueId)}`,
    items: rateItems(t, rates, EXTREMES),
    notes: [basisNote(t, rates)],
  };
}
