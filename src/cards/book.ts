import Big from 'big.js';
import { sum } from '../lib/decimal.ts';
import type { Book, Level, Market } from '../venues/market.ts';
import type { Card, Item, Row } from './card.ts';
import { exact, percent } from './format.ts';
import { multiplierNotes, wholeUsd } from './market.ts';
import { type View, venueLabel } from './venue.ts';

const DEPTH = 8;

/** Best first, each with the value of all the levels up to it. */
function ladder({ quote }: Market, levels: Level[]): string[] {
  return levels.slice(0, DEPTH).map(({ price, size }, index) => {
    const total = sum(levels.slice(0, index + 1).map((level) => Big(level.price).times(level.size)));
    const value = /USD/i.test(quote) ? wholeUsd(total) : `${exact(total.prec(6))} ${quote}`;
    return `${exact(price)} · ${exact(size)} · ${value}`;
  });
}

export function bookCard({ t, venues }: View, venueId: string, market: Market, { bids, asks, topOnly }: Book): Card {
  const [[bid], [ask]] = [bids, asks];
  const rows: Row[] = [];
  if (bid && ask) {
    const spread = Big(ask.price).minus(bid.price);
    const middle = Big(ask.price).plus(bid.price).div(2);
    rows.push([t('market.book.spread'), `${exact(spread)} (${percent(spread.div(middle), 4)})`]);
  }
  const side = (name: 'asks' | 'bids', lines: string[]): Item => ({
    title: t(`market.book.${name}`),
    lines: lines.length > 0 ? lines : [t('market.book.empty')],
  });
  return {
    title: `${t(topOnly ? 'market.book.top' : 'market.book.title', { symbol: market.symbol })} · ${venueLabel(t, venues, venueId)}`,
    rows,
    items: [side('asks', ladder(market, asks).reverse()), side('bids', ladder(market, bids))],
    notes: [t('market.book.columns'), ...(topOnly ? [t('market.book.topOnly')] : []), ...multiplierNotes(t, market)],
  };
}
