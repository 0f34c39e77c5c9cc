import { getAddress } from 'viem';
import { decimal, max, sum } from '../../lib/decimal.ts';
import { type Clock, DAY } from '../../lib/time.ts';
import type { Account, Balance, Position } from '../account.ts';
import type { Venue } from '../venue.ts';
import type { Api } from './api.ts';
import { readSnapshot } from './market-data.ts';
import { OrderList, readFills, toOpenOrder } from './orders.ts';
import { CASH, coinsIn, freeCoins, freeMargin, type Portfolio, type Portfolios } from './portfolios.ts';
import { withinKey } from './sign.ts';

/** The venue takes a signature that lasts up to 120 days by its own clock. */
const LONGEST_REST = 119 * DAY;

export function createAccountReader(
  api: Api,
  portfolios: Portfolios,
  clock: Clock,
): Pick<Venue, 'account' | 'terms' | 'openOrders' | 'fills'> {
  return {
    account: async (access) => toAccount(await portfolios.all(access)),
    fills: (access, since) => readFills(api.as(access), { wallet: getAddress(access.owner) }, since),

    async terms(access, market) {
      const [portfolio, { I: index }] = await Promise.all([
        portfolios.choose(access, [market]),
        readSnapshot(api, market),
      ]);
      const restsUntil = withinKey(access, clock() + LONGEST_REST);
      return {
        available: decimal(market.kind === 'spot' ? freeCoins(portfolio, CASH) : freeMargin(portfolio)),
        restsUntil: Math.min(restsUntil, market.option?.expiresAt ?? restsUntil),
        context: { subaccount: portfolio.subaccount_id, index, restsUntil },
      };
    },

    async openOrders(access) {
      const all = await portfolios.all(access);
      const stops = await Promise.all(
        all.map(({ subaccount_id }) => api.as(access)('private/get_trigger_orders', { subaccount_id }, OrderList)),
      );
      return [...all.flatMap((portfolio) => portfolio.open_orders), ...stops.flat()].map(toOpenOrder);
    },
  };
}

function toAccount(portfolios: Portfolio[]): Account {
  const held = portfolios.flatMap(({ collaterals }) => collaterals);
  const assets = new Set(held.map(({ asset_name }) => asset_name));
  // The venue's figure includes spot coins, which are reported as balances instead.
  const coins = sum(held.filter(({ asset_name }) => !asset_name.startsWith('USD')).map(({ mark_value }) => mark_value));
  return {
    equity: decimal(sum(portfolios.map(({ subaccount_value }) => subaccount_value)).minus(coins)),
    available: decimal(sum(portfolios.map(freeMargin))),
    balances: [...assets].map((asset) => toBalance(portfolios, asset)).filter(({ total }) => total !== '0'),
    positions: portfolios.flatMap(toPositions),
  };
}

/** An order draws on one subaccount, so no more of a coin is free to sell than one of them holds. */
function toBalance(portfolios: Portfolio[], asset: string): Balance {
  const free = portfolios.map((portfolio) => freeCoins(portfolio, asset));
  return {
    asset,
    total: decimal(sum(portfolios.map((portfolio) => coinsIn(portfolio, asset)))),
    free: decimal(asset === CASH ? sum(free) : free.reduce(max)),
  };
}

const toPositions = ({ subaccount_id, positions }: Portfolio): Position[] =>
  positions
    .filter(({ amount }) => amount !== '0')
    .map((row) => ({
      marketId: row.instrument_name,
      size: row.amount,
      entryPrice: row.average_price_excl_fees,
      markPrice: row.mark_price,
      unrealizedPnl: row.unrealized_pnl_excl_fees,
      liquidationPrice: row.liquidation_price ?? undefined,
      context: { subaccount: subaccount_id, index: row.index_price },
    }));
