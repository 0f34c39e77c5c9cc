import Big from 'big.js';
import * as z from 'zod';
import { type Decimal, decimal, max } from '../../lib/decimal.ts';
import { SECOND } from '../../lib/time.ts';
import type { Access, Account, Position } from '../account.ts';
import { UnknownError, VenueError } from '../errors.ts';
import type { Api } from './api.ts';
import { senderOf, zX18 } from './units.ts';

const Health = z.object({ health: zX18 }).transform(({ health }) => health);
const Holding = z.object({ product_id: z.int(), balance: z.object({ amount: zX18 }) });
const Product = z.object({
  product_id: z.int(),
  oracle_price_x18: zX18,
  risk: z.object({ long_weight_maintenance_x18: zX18, short_weight_maintenance_x18: zX18 }),
});
const State = z.object({
  exists: z.boolean(),
  /** Free margin, what is left before liquidation, and equity. */
  healths: z.tuple([Health, Health, Health]),
  perp_balances: z.array(Holding),
  perp_products: z.array(Product),
});
type State = z.infer<typeof State>;

const Event = z.object({ post_balance: z.object({ perp: Holding.optional() }), net_entry_unrealized: zX18 });
const Snapshots = z.object({ snapshots: z.record(z.string(), z.record(z.string(), z.array(Event))) });

/** The archive's view of each position, by product. */
type Entries = Map<number, { size: Decimal; cost: Decimal }>;

export const readState = (api: Api, subaccount: string): Promise<State> =>
  api.query({ type: 'subaccount_info', subaccount }, 2, State);

async function readEntries(api: Api, subaccount: string, now: number): Promise<Entries> {
  const query = { subaccounts: [subaccount], timestamps: [Math.ceil(now / SECOND)], isolated: false };
  const { snapshots } = await api.archive({ account_snapshots: query }, 12, Snapshots);
  const events = Object.values(snapshots[subaccount] ?? {}).flat();
  return new Map(
    events.flatMap(({ post_balance: { perp }, net_entry_unrealized: cost }) =>
      perp ? [[perp.product_id, { size: perp.balance.amount, cost }]] : [],
    ),
  );
}

/** Whether the archive has every fill in this market that the engine has, judged by the position that they add up to. */
export async function hasCaughtUp(api: Api, access: Access, marketId: string, now: number): Promise<boolean> {
  const [sender, id] = [senderOf(access), Number(marketId)];
  const [state, entries] = await Promise.all([readState(api, sender), readEntries(api, sender, now)]);
  const size = state.perp_balances.find(({ product_id }) => product_id === id)?.balance.amount ?? '0';
  return size === (entries.get(id)?.size ?? '0');
}

export async function readAccount(api: Api, access: Access, now: number): Promise<Account> {
  const sender = senderOf(access);
  const [state, entries] = await Promise.all([
    readState(api, sender),
    // A position has to be closable while the archive is down.
    readEntries(api, sender, now).catch((error: unknown): Entries => {
      if (error instanceof VenueError) return new Map();
      throw error;
    }),
  ]);
  const [free, , equity] = state.healths;
  const held = state.perp_balances.filter(({ balance }) => balance.amount !== '0');
  return {
    equity,
    available: decimal(max(free, 0)),
    balances: [],
    positions: held.map((holding) => toPosition(holding, state, entries)),
  };
}

function toPosition({ product_id: id, balance }: z.infer<typeof Holding>, state: State, entries: Entries): Position {
  const product = state.perp_products.find(({ product_id }) => product_id === id);
  if (!product) throw new UnknownError(`The venue gave no price for product ${id}.`);
  const size = Big(balance.amount);
  const mark = Big(product.oracle_price_x18).prec(12);

  // The engine keeps no entry price. Until the archive has the position, the mark stands in for it.
  const known = entries.get(id);
  const entry = known && size.times(known.size).gt(0) ? Big(known.cost).div(known.size).abs().prec(12) : mark;
  // Where the maintenance health would reach zero, if no other price moved.
  const weight = size.gt(0) ? product.risk.long_weight_maintenance_x18 : product.risk.short_weight_maintenance_x18;
  const liquidation = mark.minus(Big(state.healths[1]).div(size.times(weight)));
  return {
    marketId: String(id),
    size: balance.amount,
    entryPrice: decimal(entry),
    markPrice: decimal(mark),
    unrealizedPnl: decimal(mark.minus(entry).times(size)),
    liquidationPrice: liquidation.gt(0) ? decimal(liquidation.prec(8)) : undefined,
  };
}
