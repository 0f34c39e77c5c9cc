import Big from 'big.js';
import * as z from 'zod';
import { decimal, max } from '../../lib/decimal.ts';
import type { Access, Account, Position, Terms } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import { type Api, zMaybe, zResults } from './api.ts';

const Summary = z.object({ account_value: zDecimal, free_collateral: zDecimal });

const Row = z.object({
  market: z.string(),
  status: z.string(),
  size: zDecimal,
  average_entry_price: zMaybe,
  /** Funding included. */
  unrealized_pnl: zMaybe,
  unrealized_funding_pnl: zMaybe,
  liquidation_price: zMaybe,
  leverage: zMaybe,
});

const Margins = z.object({ configs: z.array(z.object({ market: z.string(), leverage: zDecimal })).nullish() });

export async function readAccount(api: Api, access: Access): Promise<Account> {
  const [summary, rows] = await Promise.all([
    api.read('/account', {}, Summary, access),
    api.read('/positions', {}, zResults(Row), access),
  ]);
  return {
    equity: summary.account_value,
    available: decimal(max(summary.free_collateral, 0)),
    balances: [],
    positions: rows.filter(({ status, size }) => status === 'OPEN' && size !== '0').map(toPosition),
  };
}

/** A market whose leverage was never set is margined at its highest. */
export async function readTerms(api: Api, access: Access, { id, maxLeverage }: Market): Promise<Terms> {
  const { configs } = await api.read('/account/margin', { market: id }, Margins, access);
  return { leverage: Number(configs?.find(({ market }) => market === id)?.leverage) || maxLeverage };
}

function toPosition(row: z.infer<typeof Row>): Position {
  const { size, average_entry_price: entryPrice = '0', unrealized_pnl: unrealizedPnl = '0' } = row;
  // A position carries no mark, and the one call that has every mark also lists each option.
  const gain = Big(unrealizedPnl).minus(row.unrealized_funding_pnl ?? 0);
  return {
    marketId: row.market,
    size,
    entryPrice,
    markPrice: decimal(gain.div(size).plus(entryPrice).prec(10)),
    unrealizedPnl,
    liquidationPrice: Big(row.liquidation_price ?? 0).gt(0) ? row.liquidation_price : undefined,
    leverage: Math.round(Number(row.leverage)) || undefined,
  };
}
