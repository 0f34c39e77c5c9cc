import Big from 'big.js';
import type { SharedTrade } from '../db/schema/groups.ts';
import type { Share } from '../groups/shares.ts';
import { formatOrder } from '../input/order.ts';
import type { Button, Card, Row } from './card.ts';
import { renderPng } from './chart/png.ts';
import { dateTime, exact, price, signedPercent, signedUsd } from './format.ts';
import type { Translate } from './i18n.ts';
import { plainName } from './leaderboard.ts';
import { moveOf, sharePicture } from './share-picture.ts';
import { type View, venueLabel } from './venue.ts';

const STAMPS = { paper: 'PAPER', simulated: 'PAPER', testnet: 'TESTNET', mainnet: undefined };

/** Such as `BTC long, closed +2.5% · PAPER`. */
export function tradeTitle({ t, venues }: View, trade: SharedTrade): string {
  const side = t(Big(trade.size).gt(0) ? 'groups.share.long' : 'groups.share.short', { symbol: trade.market.symbol });
  const state = t(trade.closedAt ? 'groups.share.closed' : 'groups.share.open', { side });
  return `${state} ${signedPercent(moveOf(trade))} · ${venueLabel(t, venues, trade.venue)}`;
}

/** They name no size, price or venue, so the presser is asked for an amount and quoted on their own account. */
function followButtons(t: Translate, { market, size }: SharedTrade): Button[] {
  const [same, opposite] = Big(size).gt(0) ? ['buy', 'sell'] : ['sell', 'buy'];
  const order = formatOrder({ market: market.symbol });
  return [
    { label: t('groups.button.copy'), run: `/${same} ${order}`, shared: true },
    { label: t('groups.button.counter'), run: `/${opposite} ${order}`, shared: true },
  ];
}

/** What the group sees. Without `amounts` nothing on it gives away the size. */
export async function shareCard(view: View, share: Share, name: string, amounts: boolean): Promise<Card> {
  const { t, venues } = view;
  const { trade, path } = share;
  const { leverage, closedAt } = trade;
  const rows: (Row | false)[] = [
    [t('groups.share.entry'), price(trade.entryPrice)],
    [t(closedAt ? 'groups.share.exit' : 'groups.share.mark'), price(trade.price)],
    !!leverage && [t('groups.share.onMargin', { leverage }), signedPercent(moveOf(trade).times(leverage))],
    amounts && [t('groups.share.size'), `${exact(Big(trade.size).abs())} ${trade.market.symbol}`],
    amounts && [t('groups.share.pnl'), signedUsd(trade.pnl)],
  ];
  const bytes = await renderPng(sharePicture({ trade, path, amounts, stamp: STAMPS[venues.mode(trade.venue)] }));
  return {
    title: `${plainName(name)} · ${tradeTitle(view, trade)}`,
    rows: rows.filter((row) => row !== false),
    notes: [t('groups.share.asOf', { time: dateTime(closedAt ?? share.createdAt) })],
    buttons: [followButtons(t, trade)],
    attachment: { kind: 'image', name: 'trade.png', bytes },
  };
}
