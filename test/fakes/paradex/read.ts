import { candlesOf, equity, freeMargin, isLive, leverageIn, unrealizedPnl } from '../exchange/index.ts';
import type { Session } from './auth.ts';
import { refuse, type State } from './state.ts';
import { wireId } from './trade.ts';

/** Only `USER_CANCELED` is on record. The rest are made up in the venue's manner. */
const REASONS = {
  cancelled: 'USER_CANCELED',
  unmatched: 'REMAINING_IOC_CANCEL',
  wouldCross: 'POST_ONLY_WOULD_CROSS',
  nothingToReduce: 'REDUCE_ONLY_WILL_INCREASE',
};
const STATUSES = { open: 'OPEN', untriggered: 'UNTRIGGERED' };
/** Short, so that a few fills need a second page. */
const PAGE = 2;

const marketRow = ({ name, base, tick, lot }) => ({
  ...{ symbol: name, base_currency: base, asset_kind: 'PERP', market_kind: 'cross', min_notional: '10' },
  ...{ price_tick_size: tick, order_size_increment: lot, price_bands_width: '0.05', funding_period_hours: 8 },
  delta1_cross_margin_params: { imf_base: '0.02', mmf_factor: '0.5' },
});

const orderRow = (order) => ({
  ...{ id: wireId(order.id), client_id: order.clientId, market: order.listing.name, type: order.extra.type },
  ...{ side: order.side.toUpperCase(), size: order.size, remaining_size: order.size.minus(order.filled) },
  ...{ price: order.price, trigger_price: order.trigger?.price ?? '0', flags: order.reduceOnly ? ['REDUCE_ONLY'] : [] },
  status: STATUSES[order.status] ?? 'CLOSED',
  cancel_reason: REASONS[order.status] ?? '',
  avg_fill_price: order.filled.gt(0) ? order.filledValue.div(order.filled) : '',
});

const printRow = ({ id, time, side, price, size, liquidation }) => ({
  ...{ id: wireId(id), created_at: time, side: side.toUpperCase(), price, size },
  trade_type: liquidation ? 'LIQUIDATION' : 'FILL',
});

function fillRow(fill) {
  const { trade_type: fill_type, ...print } = printRow(fill);
  const { id: order_id, client_id, market } = orderRow(fill.order);
  return { ...print, fill_type, order_id, client_id, market, fee: fill.fee, realized_pnl: fill.realizedPnl };
}

/** Nothing for a path that is not public. */
export function readPublic(state: State, path: string, query: URLSearchParams) {
  const { listings } = state.exchange;
  if (path === '/system/config') return { starknet_chain_id: state.chainId };
  if (path === '/markets') {
    const others = [
      { symbol: 'BTC-USD-96000-C', asset_kind: 'PERP_OPTION' },
      { ...marketRow({ ...listings[0], name: 'RFQ-USD-PERP', base: 'RFQ' }), trading_mode: 'RFQ_ONLY' },
      { ...marketRow({ ...listings[0], name: 'ISO-USD-PERP', base: 'ISO' }), market_kind: 'isolated' },
    ];
    return { results: [...listings.map(marketRow), ...others] };
  }
  if (path === '/markets/summary') {
    const chosen = query.get('market') === 'ALL' ? listings : [state.listingNamed(query.get('market'))];
    const day = { volume_24h: '5000000', price_change_rate_24h: '0.01', funding_rate: '0.0001' };
    return { results: chosen.map(({ name, mark }) => ({ symbol: name, mark_price: mark, ...day })) };
  }
  if (path.startsWith('/orderbook/')) {
    const { bids, asks } = state.listingNamed(path.split('/')[2]);
    const pairs = (levels) => levels.map(({ price, size }) => [price, size]);
    return { bids: pairs(bids), asks: pairs(asks) };
  }
  if (path === '/markets/klines') {
    const [minutes, from, to] = ['resolution', 'start_at', 'end_at'].map((name) => Number(query.get(name)));
    if (![1, 3, 5, 15, 30, 60].includes(minutes) || !from || !to) refuse('VALIDATION_ERROR');
    const candles = candlesOf(state.listingNamed(query.get('symbol')), minutes * 60_000, from, to);
    return { results: candles.map((bar) => [bar.openTime, bar.open, bar.high, bar.low, bar.close, 1].map(Number)) };
  }
  if (path === '/trades') return { results: state.listingNamed(query.get('market')).tape.map(printRow).reverse() };
  return undefined;
}

export function readPrivate(state: State, { account }: Session, path: string, query: URLSearchParams) {
  const matches = (row) => ['market', 'client_id'].every((name) => !query.has(name) || query.get(name) === row[name]);
  switch (path) {
    case '/account':
      return { account_value: equity(account), free_collateral: freeMargin(account), status: 'ACTIVE' };
    case '/account/margin': {
      const listing = state.listingNamed(query.get('market'));
      return { configs: [{ market: listing.name, leverage: leverageIn(account, listing), margin_type: 'CROSS' }] };
    }
    case '/positions':
      return {
        results: [...account.positions].map(([listing, { size, entryPrice }]) => ({
          ...{ market: listing.name, status: 'OPEN', size, average_entry_price: entryPrice, liquidation_price: '' },
          ...{ unrealized_pnl: unrealizedPnl(account, listing).minus('0.01'), unrealized_funding_pnl: '-0.01' },
          leverage: String(leverageIn(account, listing)),
        })),
      };
    case '/orders':
      return { results: account.orders.filter(isLive).map(orderRow).filter(matches) };
    case '/orders-history': {
      const thrownOut = state.thrownOut.filter(({ owner }) => owner === account.owner).map(({ row }) => row);
      const rows = [...account.orders.map(orderRow), ...thrownOut].filter(matches).reverse();
      return { next: null, results: state.quirks.holdsQueue ? rows.map((row) => ({ ...row, status: 'NEW' })) : rows };
    }
    case '/fills': {
      const fills = account.fills.filter(({ time }) => time >= Number(query.get('start_at'))).reverse();
      const end = Number(query.get('cursor')) + PAGE;
      return { next: end < fills.length ? String(end) : null, results: fills.slice(end - PAGE, end).map(fillRow) };
    }
    default:
      return refuse('NOT_FOUND', 404);
  }
}
