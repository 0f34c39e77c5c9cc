import { candlesOf, isLive } from '../exchange/index.ts';
import { accountRow, fillRows, marketRow, orderRow } from './rows.ts';
import { type Holder, NO_KEY, refuseUnless, type State } from './state.ts';
import { fromBytes, hash, verify } from './verify.ts';

const HOUR = 3_600_000;
const PERIODS = { '1m': 1 / 60, '5m': 1 / 12, '15m': 1 / 4, '30m': 1 / 2, '1h': 1, '4h': 4, '12h': 12, '1d': 24 };
const proven = new Set<string>();

/** The account that a token speaks for. */
export function authenticate(state: State, token: string): Holder {
  const [first, account, slot, last] = token.split(':');
  const holder = state.holderAt(account);
  if (first === 'ro') {
    refuseUnless(state.readOnlyTokens.has(token) && Number(last) * 1000 > state.clock(), 20013, 'invalid auth');
    return holder;
  }
  const left = Number(first) * 1000 - state.clock();
  const key = holder.slots.get(Number(slot))?.key ?? NO_KEY;
  refuseUnless(left > 0 && left <= 8 * HOUR && key !== NO_KEY, 20013, 'invalid auth');
  const message = () => hash(fromBytes(Buffer.from(`${first}:${account}:${slot}`)));
  refuseUnless(proven.has(key + token) || verify(key, message(), Buffer.from(last, 'hex')), 20013, 'invalid auth');
  proven.add(key + token);
  return holder;
}

export function read(state: State, path: string, query: URLSearchParams, caller: Holder | undefined) {
  const { exchange, holders, clock } = state;
  function need(name: string) {
    refuseUnless(query.get(name), 20001, `invalid param ${name}`);
    return query.get(name);
  }
  function limit(most: number) {
    refuseUnless(Number(need('limit')) <= most, 20001, 'invalid param limit');
    return Number(need('limit'));
  }
  function own() {
    refuseUnless(caller, 20001, 'invalid param : auth query param and Authorization header are empty');
    refuseUnless(caller === state.holderAt(need('account_index')), 20013, 'invalid auth');
    return caller;
  }
  function ofWallet(address: string) {
    const found = holders.filter((each) => each.address === address.toLowerCase());
    refuseUnless(found.length > 0, 21100, 'account not found');
    return found;
  }
  function page(name: string, oldestFirst: unknown[]) {
    const start = Number(query.get('cursor'));
    const end = start + limit(100);
    return {
      [name]: oldestFirst.toReversed().slice(start, end),
      next_cursor: end < oldestFirst.length ? `${end}` : undefined,
    };
  }
  const listing = () => state.listingAt(need('market_id'));
  const inMarket = (each) => !query.has('market_id') || each === listing();
  const orders = () => exchange.accountOf(own().name).orders.filter((order) => inMarket(order.listing));
  const slots = () => [...state.holderAt(need('account_index')).slots];

  const routes = {
    orderBookDetails: () => ({ order_book_details: exchange.listings.filter(inMarket).map(marketRow) }),
    orderBookOrders() {
      // Two orders at each price.
      const side = (levels) =>
        levels
          .flatMap(({ price, size }) =>
            Array(2).fill({ price: price.toFixed(), remaining_base_amount: size.div(2).toFixed() }),
          )
          .slice(0, limit(250));
      return { asks: side(listing().asks), bids: side(listing().bids) };
    },
    'funding-rates': () => ({
      funding_rates: exchange.listings.flatMap(({ index }) => [
        { market_id: index, exchange: 'lighter', rate: 0.00009599999999999999 },
        { market_id: index, exchange: 'binance', rate: -0.0004 },
      ]),
    }),
    candles() {
      const period = Math.round(PERIODS[need('resolution')] * HOUR);
      const end = Math.min(clock(), Number(need('end_timestamp')));
      const start = Math.min(Number(need('start_timestamp')), end - Number(need('count_back')) * period);
      const c = candlesOf(listing(), period, start, end).map(({ openTime, open, high, low, close }) => ({
        ...{ t: openTime, o: Number(open), h: Number(high), l: Number(low), c: Number(close), v: 12.5 },
      }));
      return { c };
    },
    recentTrades() {
      const all = [...state.tape, ...holders.flatMap((holder) => fillRows(state, holder))];
      return page(
        'trades',
        all.filter(({ market_id }) => market_id === listing().index),
      );
    },
    accountsByL1Address: () => ({ sub_accounts: ofWallet(need('l1_address')).map(({ index }) => ({ index })) }),
    account() {
      const found = need('by') === 'index' ? [state.holderAt(need('value'))] : ofWallet(need('value'));
      return { accounts: found.map((holder) => accountRow(state, holder)) };
    },
    apikeys: () => ({
      api_keys: slots().map(([index, { key, nonce }]) => ({ api_key_index: index, nonce, public_key: key })),
    }),
    nextNonce: () => ({ nonce: new Map(slots()).get(Number(need('api_key_index')))?.nonce ?? 0 }),
    tx() {
      refuseUnless(need('by') === 'hash' && state.transactions.has(need('value')), 21500, 'transaction not found');
      return state.transactions.get(need('value'));
    },

    getMakerOnlyApiKeys: () => ({
      api_key_indexes: [...own().slots].filter(([, slot]) => slot.makerOnly).map(([index]) => index),
    }),
    accountActiveOrders: () => ({ orders: orders().some(isLive) ? orders().filter(isLive).map(orderRow) : null }),
    accountInactiveOrders: () =>
      page(
        'orders',
        orders()
          .filter((order) => !isLive(order))
          .map(orderRow),
      ),
    accountOrders() {
      const kept = orders().filter((order) => isLive(order) || order.updatedAt > clock() - 24 * HOUR);
      return {
        orders: kept.filter(({ clientId }) => need('client_order_indexes').split(',').includes(clientId)).map(orderRow),
      };
    },
    trades: () => need('sort_by') && page('trades', fillRows(state, own())),
  };
  return routes[path]?.();
}
