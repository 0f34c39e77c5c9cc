import Big from 'big.js';
import { type Decimal, max, min, sum } from '../../lib/decimal.ts';
import type { Market, Side } from '../market.ts';
import { type Holding, holdingIn, type PaperAccount, positionsOf } from './document.ts';
import type { Quotes } from './quotes.ts';

const DEFAULT_LEVERAGE = 5;

export const maxLeverage = (market: Market): number => market.maxLeverage ?? 1;

export const leverageOn = (account: PaperAccount, market: Market): number =>
  account.leverage[market.id] ?? Math.min(DEFAULT_LEVERAGE, maxLeverage(market));

export const markOf = (holding: Holding, quotes: Quotes): Decimal =>
  quotes.get(holding.marketId)?.price ?? holding.lastPrice;

/** Negative for a short. */
export const worthOf = (holding: Holding, quotes: Quotes): Big => Big(holding.size).times(markOf(holding, quotes));

export const unrealizedPnl = (position: Holding, quotes: Quotes): Big => worthOf(position, quotes).minus(position.cost);

/** Spot coins are no collateral, so they are left out. */
export const equity = (account: PaperAccount, quotes: Quotes): Big =>
  sum(positionsOf(account).map((position) => unrealizedPnl(position, quotes))).plus(account.cash);

/** How much an order on this side can trade before it starts to open a position. */
export function reducible(account: PaperAccount, marketId: string, side: Side): Big {
  const size = Big(holdingIn(account, marketId)?.size ?? 0);
  return max(0, side === 'sell' ? size : size.neg());
}

/** Coins that no resting order has promised. */
export function freeCoins(account: PaperAccount, marketId: string): Big {
  const offered = account.orders.filter((order) => order.marketId === marketId && order.side === 'sell');
  return reducible(account, marketId, 'sell').minus(sum(offered.map((order) => order.size)));
}

const marginFor = (account: PaperAccount, marketId: string, value: Big): Big =>
  value.abs().div(account.leverage[marketId] ?? 1);

/** Dollars set aside for resting orders. The part of them that would close a holding needs none. */
export function heldByOrders(account: PaperAccount): Big {
  const closable = new Map<string, Big>();
  let held = Big(0);
  for (const { marketId, side, size, price, reduceOnly, spotFee } of account.orders) {
    if (reduceOnly) continue;
    const key = `${side} ${marketId}`;
    const left = closable.get(key) ?? reducible(account, marketId, side);
    const closing = min(size, left);
    closable.set(key, left.minus(closing));
    const value = Big(size).minus(closing).times(price);
    held = held.plus(spotFee ? value.plus(value.times(spotFee)) : marginFor(account, marketId, value));
  }
  return held;
}

/** Negative once losses have eaten into the margin. */
export function freeMargin(account: PaperAccount, quotes: Quotes): Big {
  const margins = positionsOf(account).map((each) => marginFor(account, each.marketId, worthOf(each, quotes)));
  return equity(account, quotes).minus(sum(margins)).minus(heldByOrders(account));
}

/** Half the initial margin at the highest leverage, unless the market says otherwise. */
function maintenanceRate(position: Holding, quotes: Quotes): Big {
  const market = quotes.get(position.marketId)?.market;
  return market ? Big(market.maintenanceRate ?? Big('0.5').div(maxLeverage(market))) : Big(0);
}

/** What equity can lose before the account is liquidated. */
export function cushion(account: PaperAccount, quotes: Quotes): Big {
  const needed = positionsOf(account).map((each) => worthOf(each, quotes).abs().times(maintenanceRate(each, quotes)));
  return equity(account, quotes).minus(sum(needed));
}

/** The mark at which `spare`, the account's cushion, is gone if no other price moves. A well-funded long has none. */
export function liquidationPrice(position: Holding, spare: Big, quotes: Quotes): Big | undefined {
  const size = Big(position.size);
  const cushionPerDollar = size.minus(size.abs().times(maintenanceRate(position, quotes)));
  const price = Big(markOf(position, quotes)).minus(spare.div(cushionPerDollar));
  return price.gt(0) ? price : undefined;
}
