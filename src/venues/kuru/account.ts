import Big from 'big.js';
import type { Hex } from 'viem';
import { decimal, sum } from '../../lib/decimal.ts';
import type { Account, OpenOrder } from '../account.ts';
import { fromAtoms, type Reader, readAll, type Token } from '../chain/calls.ts';
import type { Market } from '../market.ts';
import { type Resting, readResting } from './book.ts';
import { freeBalance, tokensOf, USDC } from './contracts.ts';
import { levelOf, marketIdOf, orderIdOf, pairOf } from './markets.ts';

function lockedBy(order: Resting, token: Token): Big {
  const { price, size } = levelOf(order.pair, order);
  if (order.side === 'buy') return Big(token.address === USDC.address ? size : 0).times(price);
  return Big(token.address === order.pair.token.address ? size : 0);
}

export async function readAccount(read: Reader, account: Hex, markets: Market[]): Promise<Account> {
  const pairs = markets.map(pairOf);
  // At one block, so that an order which fills meanwhile is counted once.
  const { orders, block } = await readResting(read, pairs, account);
  const free = await readAll(read, tokensOf(pairs), (token) => freeBalance(account, token), block);
  const balances = free.map(([token, atoms]) => {
    const amount = fromAtoms(atoms, token.decimals);
    const total = sum([amount, ...orders.map((order) => lockedBy(order, token))]);
    return { asset: token.symbol, free: amount, total: decimal(total) };
  });
  const dollars = balances.find(({ asset }) => asset === USDC.symbol);
  return {
    equity: dollars?.total ?? '0',
    available: dollars?.free ?? '0',
    balances: balances.filter(({ total }) => total !== '0'),
    positions: [],
  };
}

export async function readOpenOrders(read: Reader, account: Hex, markets: Market[]): Promise<OpenOrder[]> {
  const { orders } = await readResting(read, markets.map(pairOf), account);
  return orders.map((order) => ({
    id: orderIdOf(order.pair, order.id),
    marketId: marketIdOf(order.pair.address),
    side: order.side,
    ...levelOf(order.pair, order),
    reduceOnly: false,
  }));
}
