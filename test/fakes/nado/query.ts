import { equity, freeMargin, sizeIn, ZERO } from '../exchange/index.ts';
import { authorize, checkReceiveTime, NOBODY, nameOf, refuse, type State, x18 } from './state.ts';

export const signed = ({ side }, size) => (side === 'buy' ? size : size.neg());

const symbolRow = ({ id, base, tick, lot }) => ({
  ...{ type: 'perp', product_id: id, symbol: `${base}-PERP`, trading_status: 'live', isolated_only: false },
  ...{ price_increment_x18: x18(tick), size_increment: x18(lot), min_size: x18(100) },
  ...{ maker_fee_rate_x18: x18('0.0001'), taker_fee_rate_x18: x18('0.00035') },
  ...{ long_weight_initial_x18: x18('0.9'), long_weight_maintenance_x18: x18('0.95') },
});

const restingRow = (order) => ({
  ...{ product_id: order.listing.id, digest: order.clientId, price_x18: x18(order.price) },
  ...{ amount: order.extra.wire.amount, unfilled_amount: x18(signed(order, order.size.minus(order.filled))) },
});

const restingOf = (accounts, id: number) =>
  accounts
    .flatMap((account) => account?.orders ?? [])
    .filter((each) => each.status === 'open' && each.listing.id === id);

function subaccountInfo({ exchange }: State, subaccount: string) {
  const account = exchange.accounts.get(nameOf(subaccount));
  const [free, value] = account ? [freeMargin(account), equity(account)] : [ZERO, ZERO];
  const risk = { long_weight_maintenance_x18: x18('0.95'), short_weight_maintenance_x18: x18('1.05') };
  return {
    exists: Boolean(account),
    healths: [free, free.plus(value).div(2), value].map((health) => ({ health: x18(health) })),
    perp_balances: exchange.listings.map((listing) => ({
      product_id: listing.id,
      balance: { amount: x18(account ? sizeIn(account, listing) : 0) },
    })),
    perp_products: exchange.listings.map(({ id, mark }) => ({ product_id: id, oracle_price_x18: x18(mark), risk })),
  };
}

export function queryGateway(state: State, query) {
  const { accounts, listings } = state.exchange;
  switch (query.type) {
    case 'symbols':
      return { symbols: Object.fromEntries(listings.map(symbolRow).map((row) => [row.symbol, row])) };
    case 'market_liquidity': {
      const { bids, asks } = state.product(query.product_id);
      const pairs = (levels) => levels.slice(0, query.depth).map(({ price, size }) => [x18(price), x18(size)]);
      return { bids: pairs(bids), asks: pairs(asks) };
    }
    case 'nonces':
      return { tx_nonce: String(state.nonces.get(query.address) ?? 0) };
    case 'linked_signer':
      return { linked_signer: state.signers.get(nameOf(query.subaccount)) ?? NOBODY };
    case 'subaccount_info':
      return subaccountInfo(state, query.subaccount);
    case 'orders': {
      const rows = (id: number) => restingOf([accounts.get(nameOf(query.sender))], id).map(restingRow);
      return { product_orders: query.product_ids.map((id: number) => ({ product_id: id, orders: rows(id) })) };
    }
    case 'order': {
      const order = restingOf([...accounts.values()], query.product_id).find((each) => each.clientId === query.digest);
      return restingRow(order ?? refuse(2020, 'Order not found.'));
    }
    default:
      return refuse(2999, `Unknown query ${query.type}.`);
  }
}

export async function queryTriggers(state: State, { tx, signature, status_types, digests }) {
  const { account } = await authorize(state, 'ListTriggerOrders(bytes32 sender,uint64 recvTime)', tx, signature);
  checkReceiveTime(state, BigInt(tx.recvTime));
  const orders = account.orders
    .filter(({ trigger, clientId }) => trigger && (!digests || digests.includes(clientId)))
    .map(({ listing, clientId, extra, status, filled }) => {
      const ended = filled.gt(0) ? { triggered: { status: 'success' } } : { cancelled: 'user_requested' };
      return {
        order: { product_id: listing.id, digest: clientId, order: extra.wire, trigger: extra.condition },
        status: status === 'untriggered' ? 'waiting_price' : ended,
      };
    });
  return { orders: orders.filter(({ status }) => !status_types || status_types.includes(status)) };
}
