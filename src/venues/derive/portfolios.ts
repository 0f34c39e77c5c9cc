import Big from 'big.js';
import { getAddress } from 'viem';
import * as z from 'zod';
import { max, sum } from '../../lib/decimal.ts';
import { memo } from '../../lib/memo.ts';
import { Problem } from '../../lib/problem.ts';
import { type Clock, MINUTE } from '../../lib/time.ts';
import type { Access } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import type { Api } from './api.ts';
import { OrderRow } from './orders.ts';

export const CASH = 'USDC';

const Portfolio = z.object({
  subaccount_id: z.int(),
  // When this is true the row is a placeholder, which must not pass for an empty account.
  failed_to_fetch: z.literal(false).optional(),
  manager_id: z.int(),
  subaccount_value: zDecimal,
  /** What is left over, not what is required. */
  initial_margin: zDecimal,
  /** Zero or negative. */
  open_orders_margin: zDecimal,
  collaterals: z.array(z.object({ asset_name: z.string(), amount: zDecimal, mark_value: zDecimal })),
  open_orders: z.array(OrderRow),
  positions: z.array(
    z.object({
      instrument_name: z.string(),
      amount: zDecimal,
      average_price_excl_fees: zDecimal,
      mark_price: zDecimal,
      index_price: zDecimal,
      unrealized_pnl_excl_fees: zDecimal,
      liquidation_price: zDecimal.nullish(),
    }),
  ),
});
export type Portfolio = z.infer<typeof Portfolio>;

/** A subaccount's margin manager decides what it can trade. */
const Manager = z.object({
  manager_id: z.int(),
  /** `BTC-PERP`, `BTC-OPTION`. */
  instruments: z.array(z.string()),
  collaterals: z.array(z.object({ name: z.string() })),
});
type Manager = z.infer<typeof Manager>;
const Universes = z.array(z.object({ risk_universe_id: z.int(), managers: z.array(Manager) }));
/** It holds funds that fit nowhere else, and trades nothing. */
const FALLBACK_UNIVERSE = 0;

export type Managed = Portfolio & { manager?: Manager };

export interface Portfolios {
  /** One for each of the owner's subaccounts, by id. */
  all(access: Access): Promise<Portfolio[]>;
  managed(access: Access): Promise<Managed[]>;
  /** The subaccount to trade these markets in. Throws a `Problem` if the owner has none that can. */
  choose(access: Access, markets: Market[]): Promise<Portfolio>;
}

export function createPortfolios(api: Api, clock: Clock): Portfolios {
  const remembered = memo<Manager[]>(clock, 10 * MINUTE);

  async function readManagers(): Promise<Manager[]> {
    const universes = await api.public('public/get_risk_universes', {}, Universes);
    return universes.flatMap(({ risk_universe_id, managers }) =>
      risk_universe_id === FALLBACK_UNIVERSE ? [] : managers,
    );
  }

  async function all(access: Access): Promise<Portfolio[]> {
    const params = { wallet: getAddress(access.owner) };
    const portfolios = await api.as(access)('private/get_all_portfolios', params, z.array(Portfolio));
    return portfolios.sort((a, b) => a.subaccount_id - b.subaccount_id);
  }

  async function managed(access: Access): Promise<Managed[]> {
    const [portfolios, managers] = await Promise.all([all(access), remembered('managers', readManagers)]);
    return portfolios.map((each) => ({
      ...each,
      manager: managers.find(({ manager_id }) => manager_id === each.manager_id),
    }));
  }

  /** Where a position already is, or the most of a spot coin, and failing those where the most margin is free. */
  async function choose(access: Access, markets: Market[]): Promise<Portfolio> {
    const able = (await managed(access)).filter(({ manager }) => markets.every((market) => trades(manager, market)));
    const holder = able.find(({ positions }) =>
      positions.some((held) => held.amount !== '0' && markets.some(({ id }) => id === held.instrument_name)),
    );
    const coins = (portfolio: Portfolio): Big =>
      sum(markets.map(({ kind, base }) => (kind === 'spot' ? freeCoins(portfolio, base) : 0)));
    const chosen = holder ?? able.sort((a, b) => coins(b).cmp(coins(a)) || freeMargin(b).cmp(freeMargin(a)))[0];
    if (chosen) return chosen;
    throw new Problem('derive.noSubaccount', { markets: markets.map(({ symbol }) => symbol).join(' + ') });
  }

  return { all, managed, choose };
}

function trades(manager: Manager | undefined, { id, kind, base }: Market): boolean {
  if (!manager) return false;
  if (kind === 'spot') return manager.collaterals.some(({ name }) => name === base);
  return manager.instruments.includes(kind === 'option' ? `${base}-OPTION` : id);
}

export const freeMargin = (portfolio: Portfolio): Big =>
  max(0, Big(portfolio.initial_margin).plus(portfolio.open_orders_margin));

export const coinsIn = ({ collaterals }: Portfolio, asset: string): Big =>
  sum(collaterals.filter(({ asset_name }) => asset_name === asset).map(({ amount }) => amount));

/** What can be spent without borrowing, and is not on offer already. */
export function freeCoins(portfolio: Portfolio, asset: string): Big {
  const offered = portfolio.open_orders
    .filter((order) => order.direction === 'sell' && order.instrument_name === `${asset}-${CASH}`)
    .map((order) => Big(order.amount).minus(order.filled_amount));
  const free = max(0, coinsIn(portfolio, asset).minus(sum(offered)));
  return asset === CASH && free.gt(freeMargin(portfolio)) ? freeMargin(portfolio) : free;
}
