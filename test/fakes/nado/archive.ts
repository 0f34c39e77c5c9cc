import { candlesOf, ZERO } from '../exchange/index.ts';
import { signed } from './query.ts';
import { nameOf, type State, x18 } from './state.ts';

const seconds = (time: number) => Math.floor(time / 1000);
const total = (fills, of) => fills.reduce((sum, fill) => sum.plus(of(fill)), ZERO);

/** The quote side includes the fee. */
const traded = (fills) => ({
  digest: fills[0].order.clientId,
  base_filled: x18(total(fills, (fill) => signed(fill, fill.size))),
  quote_filled: x18(total(fills, (fill) => signed(fill, fill.size).times(fill.price).plus(fill.fee).neg())),
  fee: x18(total(fills, (fill) => fill.fee)),
});

export function getArchive({ exchange }: State, path: string, query: URLSearchParams) {
  const tickerOf = ({ base }) => `${base}-PERP_USDT0`;
  if (path === '/contracts') {
    const day = { quote_volume: 5e6, price_change_percent_24h: 2.5, funding_rate: 0.00024 };
    return Object.fromEntries(
      exchange.listings.map((each) => [tickerOf(each), { mark_price: Number(each.mark), ...day }]),
    );
  }
  const listing = path === '/trades' && exchange.listings.find((each) => tickerOf(each) === query.get('ticker_id'));
  if (!listing) return undefined;
  return listing.tape.toReversed().map((fill) => ({
    ...{ trade_id: fill.id, timestamp: seconds(fill.time), trade_type: fill.side },
    ...{ price: Number(fill.price), base_filled: Number(signed(fill, fill.size)) },
  }));
}

export function queryArchive(state: State, { orders, matches, account_snapshots, candlesticks, subaccounts }) {
  const { accounts, listings } = state.exchange;
  const indexed = (account) => account?.fills.filter(({ time }) => time < state.quirks.archiveStopsAt) ?? [];

  if (orders?.digests && !orders.subaccounts && !orders.product_ids) {
    const all = [...accounts.values()].flatMap(indexed);
    const groups = orders.digests.map((digest: string) => all.filter(({ order }) => order.clientId === digest));
    return { orders: groups.filter((fills) => fills.length > 0).map(traded) };
  }
  if (matches) {
    const older = indexed(accounts.get(nameOf(matches.subaccounts[0]))).filter(({ id }) => !(id > Number(matches.idx)));
    const page = older.reverse().slice(0, matches.limit);
    return {
      matches: page.map((fill) => ({
        ...traded([fill]),
        submission_idx: String(fill.id),
        post_balance: { base: { perp: { product_id: fill.order.listing.id } } },
      })),
      txs: page.map(({ id, time }) => ({ submission_idx: String(id), timestamp: String(seconds(time)) })),
    };
  }
  if (account_snapshots) {
    const [[sender], [time]] = [account_snapshots.subaccounts, account_snapshots.timestamps];
    const account = accounts.get(nameOf(sender));
    const events = listings.map((listing) => {
      const fills = indexed(account).filter(({ order }) => order.listing === listing);
      const amount = total(fills, (fill) => signed(fill, fill.size));
      return {
        post_balance: { perp: { product_id: listing.id, balance: { amount: x18(amount) } } },
        net_entry_unrealized: x18(amount.times(account?.positions.get(listing)?.entryPrice ?? 0)),
      };
    });
    return { snapshots: { [sender]: { [time]: events } } };
  }
  if (candlesticks) {
    const [period, now] = [candlesticks.granularity * 1000, state.clock()];
    const bars = candlesOf(
      state.product(candlesticks.product_id),
      period,
      now - (candlesticks.limit - 1) * period,
      now,
    );
    return {
      candlesticks: bars.reverse().map(({ openTime, open, high, low, close }) => ({
        ...{ timestamp: String(seconds(openTime)), volume: x18(1) },
        ...{ open_x18: x18(open), high_x18: x18(high), low_x18: x18(low), close_x18: x18(close) },
      })),
    };
  }
  if (!subaccounts) return undefined;
  const names = [...accounts.keys()].filter((name) => name.startsWith(subaccounts.address));
  const hexOf = (name: string) =>
    Buffer.from(name.slice(43) || 'default')
      .toString('hex')
      .padEnd(24, '0');
  return { subaccounts: names.map((name) => ({ subaccount: subaccounts.address + hexOf(name), isolated: false })) };
}
