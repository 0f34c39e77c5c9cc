import Big from 'big.js';
import * as z from 'zod';
import { decimal } from '../../lib/decimal.ts';
import type { Fill, Transfer } from '../account.ts';
import { zDecimal } from '../answer.ts';
import type { Api } from './api.ts';
import { DOLLARS, isSpotCoin, zSide } from './names.ts';

const UserFill = z.object({
  coin: z.string(),
  px: zDecimal,
  sz: zDecimal,
  side: zSide,
  time: z.number(),
  closedPnl: zDecimal,
  fee: zDecimal,
  feeToken: z.string(),
  oid: z.int(),
  tid: z.number(),
  cloid: z.string().nullish(),
  liquidation: z.object({ liquidatedUser: z.string().nullish() }).nullish(),
});

const LedgerUpdate = z.object({
  time: z.number(),
  hash: z.string(),
  delta: z.object({
    type: z.string(),
    usdc: zDecimal.optional(),
    usdcValue: zDecimal.optional(),
    netWithdrawnUsd: zDecimal.optional(),
    amount: zDecimal.optional(),
    token: z.unknown().optional(),
    operation: z.string().optional(),
    user: z.string().optional(),
    destination: z.string().optional(),
    sourceDex: z.string().optional(),
    destinationDex: z.string().optional(),
  }),
});

const FILLS = { type: 'userFillsByTime', row: UserFill, pageSize: 2000 };
const LEDGER = { type: 'userNonFundingLedgerUpdates', row: LedgerUpdate, pageSize: 500 };

/** Each page starts at the time of the last row, inclusive, so rows repeat. */
async function readAll<T extends { time: number }>(
  api: Api,
  { type, row, pageSize }: { type: string; row: z.ZodType<T>; pageSize: number },
  user: string,
  since: number,
): Promise<T[]> {
  const rows = new Map<string, T>();
  let startTime = Math.max(0, Math.floor(since));
  for (;;) {
    const page = await api.info({ type, user, startTime }, z.array(row));
    for (const entry of page) rows.set(JSON.stringify(entry), entry);
    const last = Math.max(...page.map(({ time }) => time));
    if (page.length < pageSize || last < startTime) return [...rows.values()].sort((a, b) => a.time - b.time);
    startTime = Math.max(last, startTime + 1);
  }
}

/** With `cloid`, only the fills of that order. */
export async function readFills(api: Api, user: string, since: number, cloid?: string): Promise<Fill[]> {
  const fills = await readAll(api, FILLS, user, since);
  return fills
    .filter((fill) => fill.sz !== '0' && (!cloid || fill.cloid === cloid))
    .map((fill) => ({
      id: `${fill.oid}-${fill.tid}`,
      orderId: String(fill.oid),
      marketId: fill.coin,
      time: fill.time,
      side: fill.side,
      size: fill.sz,
      price: fill.px,
      // A spot buyer pays in the coin bought.
      fee: isSpotCoin(fill.coin) && !DOLLARS.has(fill.feeToken) ? decimal(Big(fill.fee).times(fill.px)) : fill.fee,
      realizedPnl: fill.closedPnl,
      // Both parties to a liquidation carry the mark.
      ...(fill.liquidation && (fill.liquidation.liquidatedUser ?? user) === user && { liquidation: true }),
    }));
}

/** `dexes` are those that count towards the account. */
export async function readTransfers(api: Api, user: string, since: number, dexes: string[]): Promise<Transfer[]> {
  const updates = await readAll(api, LEDGER, user, since);
  return updates
    .map(({ time, delta }) => ({ time, amount: decimal(dollarsIn(delta, user, dexes)) }))
    .filter(({ amount }) => !Big(amount).eq(0));
}

function dollarsIn(delta: z.infer<typeof LedgerUpdate>['delta'], owner: string, dexes: string[]): Big {
  const tokenValue = DOLLARS.has(String(delta.token)) ? delta.amount : undefined;
  const value = Big(delta.usdc ?? delta.usdcValue ?? delta.netWithdrawnUsd ?? tokenValue ?? 0);
  // The owner's balance on any other dex is outside the account that we read.
  const inside = (address: string | undefined, dex = ''): number =>
    Number(address === owner && ['', 'spot', ...dexes].includes(dex));

  switch (delta.type) {
    case 'deposit':
    case 'vaultWithdraw':
    case 'vaultDistribution':
    case 'vaultLeaderCommission':
    case 'rewardsClaim':
      return value;
    case 'withdraw':
    case 'vaultCreate':
    case 'vaultDeposit':
      return value.neg();
    case 'borrowLend':
      return delta.operation === 'supply' || delta.operation === 'repay' ? value.neg() : value;
    case 'internalTransfer':
    case 'subAccountTransfer':
    case 'spotTransfer':
    case 'send':
      return value.times(inside(delta.destination, delta.destinationDex) - inside(delta.user, delta.sourceDex));
    default:
      return Big(0);
  }
}
