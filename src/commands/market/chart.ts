import { commandOn } from '../../cards/actions.ts';
import type { Button } from '../../cards/card.ts';
import type { ChartLine } from '../../cards/chart/index.ts';
import { DEFAULT_INTERVAL, drawMarket } from '../../cards/chart/market.ts';
import { tradeButtons } from '../../cards/market.ts';
import { inRows } from '../../cards/pages.ts';
import { venueLabel } from '../../cards/venue.ts';
import { activeKeys, type Key } from '../../keys/keys.ts';
import { Problem } from '../../lib/problem.ts';
import { defaultVenue, deskFor } from '../../trading/desk.ts';
import { type Interval, type Market, SPANS } from '../../venues/market.ts';
import { marketOption, onVenueOption, requireMarket } from '../arguments.ts';
import { type Context, defineCommand } from '../command.ts';
import { splitSpan } from './span.ts';
import { askMarket, parseSubject, type Subject, venueFor } from './subject.ts';

const INTERVALS = Object.keys(SPANS) as Interval[];

export const chart = defineCommand({
  name: 'chart',
  description: 'market.command.chart',
  examples: ['/chart BTC', '/chart ETH 15m'],
  access: 'anyone',
  audience: 'anyone',
  options: [
    marketOption,
    { name: 'interval', description: 'market.option.interval', complete: async () => INTERVALS },
    onVenueOption,
  ],
  parse: parseChart,
  async run(context, { interval, ...subject }) {
    const { t, user, venues } = context;
    // Anyone in a group may see the picture, so no account is even read there.
    const keys = context.group ? [] : await activeKeys(context, user.id);
    const own = keys.length > 0 && !subject.venue ? defaultVenue(user, keys) : undefined;
    const venueId = own ?? (await venueFor(context, subject));
    const markets = await venues.markets(venueId);
    if (!subject.market) return askMarket(context, `chart ${interval}`, venueId, markets, subject);

    const market = requireMarket(markets, subject.market, subject.kind);
    const key = keys.find(({ venue }) => venue === venueId);
    const lines = key ? await ownLines(context, key, market) : [];
    const attachment = await drawMarket(context, venueId, market, { interval, lines });
    if (!attachment) throw new Problem('market.chart.none', { venue: venues.name(venueId), symbol: market.symbol });

    const choices = INTERVALS.map(
      (each): Button => ({
        label: each,
        style: each === interval ? 'primary' : undefined,
        run: commandOn(`chart ${each}`, venueId, market),
        replace: true,
      }),
    );
    return {
      title: `${market.symbol} · ${interval} · ${venueLabel(t, venues, venueId)}`,
      notes: !lines ? [t('market.chart.unread')] : lines.length > 0 ? [t('market.chart.legend')] : [],
      buttons: [...inRows(choices), tradeButtons(t, market)],
      attachment,
    };
  },
});

function parseChart(text: string): Subject & { interval: Interval } {
  const { span, rest } = splitSpan(text);
  const interval = span ? INTERVALS.find((each) => SPANS[each] === span) : DEFAULT_INTERVAL;
  // Other charts write fifteen minutes as `15`, and a month as `1M`.
  if (!interval || /(^| )\d+M?( |$)/.test(rest)) {
    throw new Problem('market.chart.badInterval', { intervals: INTERVALS.join(', ') });
  }
  return { ...parseSubject(rest), interval };
}

/** Undefined when the account cannot be read, which is no reason to withhold the candles. */
async function ownLines(context: Context, key: Key, market: Market): Promise<ChartLine[] | undefined> {
  try {
    const { venue, access } = await deskFor(context, key);
    const [{ positions }, open] = await Promise.all([venue.account(access), venue.openOrders(access)]);
    const lines = open
      .filter(({ marketId }) => marketId === market.id)
      .map(({ trigger, price }): ChartLine => trigger ?? { kind: 'order', price });
    const position = positions.find(({ marketId }) => marketId === market.id);
    if (position) lines.push({ kind: 'entry', price: position.entryPrice });
    if (position?.liquidationPrice) lines.push({ kind: 'liquidation', price: position.liquidationPrice });
    return lines;
  } catch (error) {
    context.log.warn({ err: error, venue: key.venue }, 'account read failed');
    return undefined;
  }
}
