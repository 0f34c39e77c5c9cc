import Big from 'big.js';
import { getAddress } from 'viem';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import type { Account, Balance, Position, Terms } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Market } from '../market.ts';
import { type Api, type Reader, zId, zInteger, zList } from './api.ts';
import { CODES, noneIf } from './refusals.ts';
import { ORDER_LIFETIME } from './sign.ts';

/** A market that the account has ever used keeps its row, flat or not. */
const Row = z.object({
  market_id: zId,
  sign: zInteger,
  position: zDecimal,
  avg_entry_price: zDecimal,
  position_value: zDecimal,
  unrealized_pnl: zDecimal,
  liquidation_price: zDecimal,
  margin_mode: zInteger,
  /** Here a percentage, and zero where it was never set. */
  initial_margin_fraction: zDecimal,
});
type Row = z.infer<typeof Row>;

const State = z.object({
  index: zInteger,
  l1_address: z.string().toLowerCase(),
  total_asset_value: zDecimal,
  available_balance: zDecimal,
  positions: zList(Row),
  assets: zList(z.object({ symbol: z.string(), balance: zDecimal, locked_balance: zDecimal })),
});
export type State = z.infer<typeof State>;
const States = z.object({ accounts: z.tuple([State], State) });

export async function readState(api: Api, account: number, reader?: Reader): Promise<State> {
  return (await api.read('account', { by: 'index', value: account }, States, reader)).accounts[0];
}

/** Those of the wallet's main account, whose index is below any sub-account's. */
export async function readPositionsOf(api: Api, address: string): Promise<Position[]> {
  const query = { by: 'l1_address', value: getAddress(address) };
  const answer = await api.browse('account', query, States).catch(noneIf(CODES.noAccount));
  const [main] = answer?.accounts.toSorted((a, b) => a.index - b.index) ?? [];
  return main ? toAccount(main).positions : [];
}

export function toAccount(state: State): Account {
  const balances = state.assets
    .filter(({ balance }) => Big(balance).gt(0))
    .map(({ symbol, balance, locked_balance }): Balance => {
      return { asset: symbol, total: balance, free: decimal(Big(balance).minus(locked_balance)) };
    });
  const spotDollars = balances.find(({ asset }) => asset === 'USDC')?.total ?? 0;
  return {
    equity: decimal(Big(state.total_asset_value).plus(spotDollars)),
    available: state.available_balance,
    balances,
    positions: state.positions.filter(({ position }) => !Big(position).eq(0)).map(toPosition),
  };
}

export function toTerms(state: State, { id, wire }: Market, now: number): Terms {
  const row = state.positions.find(({ market_id }) => market_id === id);
  const isolated = row?.margin_mode === 1 || wire.isolatedOnly === true;
  const leverage = (row && leverageOf(row)) ?? Number(wire.defaultLeverage);
  const restsUntil = now + ORDER_LIFETIME;
  return { leverage, isolated, restsUntil, context: { isolated, restsUntil } };
}

const leverageOf = ({ initial_margin_fraction: percent }: Row): number | undefined =>
  Number(percent) > 0 ? Math.round(100 / Number(percent)) : undefined;

const toPosition = (row: Row): Position => ({
  marketId: row.market_id,
  size: decimal(Big(row.position).abs().times(row.sign)),
  entryPrice: row.avg_entry_price,
  markPrice: decimal(Big(row.position_value).div(row.position).abs().prec(10)),
  unrealizedPnl: row.unrealized_pnl,
  liquidationPrice: Big(row.liquidation_price).gt(0) ? row.liquidation_price : undefined,
  leverage: leverageOf(row),
});
