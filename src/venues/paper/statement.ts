import Big from 'big.js';
import { decimal, max, sum } from '../../lib/decimal.ts';
import type { Account, Balance, Position } from '../account.ts';
import { CURRENCY, coinsOf, type PaperAccount, positionsOf, STARTING_CASH, startingFunds } from './document.ts';
import { AVERAGE_DIGITS, CASH_PLACES } from './fills.ts';
import { cushion, equity, freeCoins, freeMargin, liquidationPrice, markOf, unrealizedPnl, worthOf } from './margin.ts';
import type { Moment, Quotes } from './quotes.ts';

export function statement(account: PaperAccount, quotes: Quotes): Account {
  const total = decimal(equity(account, quotes));
  const free = decimal(max(0, freeMargin(account, quotes)).round(CASH_PLACES, Big.roundDown));
  const coins = account.holdings.flatMap(({ asset, marketId, size }): Balance[] =>
    asset ? [{ asset, total: size, free: decimal(freeCoins(account, marketId)) }] : [],
  );
  const spare = cushion(account, quotes);
  const positions = positionsOf(account).map((position): Position => {
    const liquidation = liquidationPrice(position, spare, quotes);
    return {
      marketId: position.marketId,
      size: position.size,
      entryPrice: decimal(Big(position.cost).div(position.size).prec(AVERAGE_DIGITS)),
      markPrice: markOf(position, quotes),
      unrealizedPnl: decimal(unrealizedPnl(position, quotes)),
      liquidationPrice: liquidation && decimal(liquidation.prec(AVERAGE_DIGITS)),
      leverage: account.leverage[position.marketId],
    };
  });
  return { equity: total, available: free, balances: [{ asset: CURRENCY, total, free }, ...coins], positions };
}

/** What a fresh start adds or takes, coins included, is a transfer: nobody gained or lost it by trading. */
export function restart(account: PaperAccount, { now, quotes }: Moment): PaperAccount {
  const worth = sum(coinsOf(account).map((coins) => worthOf(coins, quotes))).plus(equity(account, quotes));
  const transfer = { time: now, amount: decimal(Big(STARTING_CASH).minus(worth)) };
  return { ...account, ...startingFunds(), transfers: [...account.transfers, transfer] };
}
