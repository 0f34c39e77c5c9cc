import { findSubscriber } from '../../alerts/subscribers.ts';
import { addWatched, readQuotes, removeWatched, type Watched } from '../../alerts/watchlist.ts';
import { quotedItem } from '../../cards/alerts-fired.ts';
import type { Card } from '../../cards/card.ts';
import { parseAlert } from '../../input/alert.ts';
import { normalize } from '../../input/normalize.ts';
import { parseOrder } from '../../input/order.ts';
import { priceVenue } from '../../trading/desk.ts';
import { marketOption, namedVenue, onVenueOption, requireMarket } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { runAlert } from './alert.ts';
import { chatOf } from './chat.ts';

async function watchlistCard(context: Context, entries: Watched[]): Promise<Card> {
  const { t } = context;
  if (entries.length === 0) return { title: t('alerts.watch.empty') };
  const { quote } = await readQuotes(context, entries);
  const inPlace = { replace: true, shared: true };
  return {
    title: t('alerts.watch.title'),
    items: entries.map((entry) => ({
      ...quotedItem(context, quote(entry)),
      button: {
        label: t('alerts.button.remove', entry),
        run: `/watchlist_remove ${entry.venue} ${entry.symbol}`,
        ...inPlace,
      },
    })),
    notes: [t('alerts.watch.change')],
    buttons: [[{ label: t('trade.button.refresh'), run: '/watchlist', ...inPlace }]],
  };
}

const show = async (context: Context): Promise<Card> =>
  watchlistCard(context, (await findSubscriber(context.db, chatOf(context)))?.watchlist ?? []);

export const watch = defineCommand({
  name: 'watch',
  description: 'alerts.command.watch',
  examples: ['/watch BTC ETH'],
  access: 'admin',
  audience: 'anyone',
  options: [{ ...marketOption, description: 'alerts.option.watch' }, onVenueOption],
  parse: normalize,
  async run(context, text) {
    const { db, venues } = context;
    if (/\b0x\w{6}/i.test(text)) {
      const input = parseAlert(text);
      return runAlert(context, { ...input, repeat: input.repeat ?? true });
    }

    const [listed = '', where = ''] = text.split(/(?:^| )(?=on )/i);
    // `spot` and `perp` belong to the name before them.
    const names = listed.split(/[ ,、;]+(?!(?:spot|perp)\b)/i).filter(Boolean);
    if (names.length === 0) return show(context);
    const venue = namedVenue(venues, parseOrder(where, ['venue'])) ?? (await priceVenue(context, context.user));
    const markets = await venues.markets(venue);
    const entries = names.map((name) => {
      const { market = name, kind } = parseOrder(name, ['market', 'kind']);
      return { venue, symbol: requireMarket(markets, market, kind).symbol };
    });
    return watchlistCard(context, (await addWatched(db, chatOf(context), entries)).watchlist);
  },
});

export const watchlist = defineCommand({
  name: 'watchlist',
  description: 'alerts.command.watchlist',
  examples: ['/watchlist'],
  access: 'admin',
  audience: 'anyone',
  run: show,
});

export const unwatch = defineCommand({
  name: 'watchlist_remove',
  description: 'alerts.command.watchlist',
  access: 'admin',
  audience: 'anyone',
  internal: true,
  parse: (text) => text.split(' '),
  async run(context, [venue = '', ...symbol]) {
    const left = await removeWatched(context.db, chatOf(context), { venue, symbol: symbol.join(' ') });
    return watchlistCard(context, left.watchlist);
  },
});
